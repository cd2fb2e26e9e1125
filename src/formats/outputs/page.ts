import { markup, type Content, type Markup } from '../markup';
import { counted } from '../../model/words';
import type { Sheet } from '../tables/write-workbook';
import type { Timetable } from './timetable';

const STYLE = markup`
body { font: 15px/1.45 system-ui, sans-serif; color: #1f2933; max-width: 1000px; margin: 32px auto; padding: 0 16px; overflow-wrap: anywhere }
h1 { font-size: 26px; margin: 0 } h2 { font-size: 18px; margin: 28px 0 8px; break-after: avoid }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { overflow-wrap: break-word; text-align: left; vertical-align: top; padding: 5px 12px 5px 0; border-bottom: 1px solid #cbd2d9 }
tr, svg { break-inside: avoid } svg { max-width: 100%; height: auto; display: block; margin-top: 24px }
.note { color: #52606d; margin: 4px 0 } .alert { border: 2px solid #c81e1e; padding: 8px 12px; margin: 12px 0 }
.figures { display: flex; flex-wrap: wrap; gap: 12px 40px } .figures dd { margin: 0; font-size: 24px; font-weight: 600 }
.figures dt { color: #52606d } .time { width: 6.5em; font-weight: 600; white-space: nowrap }
.driver { margin-bottom: 56px } .driver + .driver { break-before: page }
@page { margin: 15mm } @media print { body { margin: 0; font-size: 11pt } }
`;

/** A whole page, which loads nothing and runs nothing. */
export function htmlPage(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body><main>
${body}
</main></body>
</html>
`.text;
}

export function htmlTable({ header, rows }: Sheet): Markup {
  const lines = rows.map(
    (row) => markup`<tr>${row.map((value) => markup`<td>${String(value ?? '')}</td>`)}</tr>\n`,
  );
  return markup`<table><thead><tr>${header.map((title) => markup`<th>${title}</th>`)}</tr></thead><tbody>\n${lines}</tbody></table>`;
}

/** Nobody should drive by a schedule that breaks the rules, unawares. */
export function violationsAlert({ result: { violations } }: Timetable): Content {
  if (violations.length === 0) return false;
  return markup`<p class="alert"><strong>This schedule is invalid, with ${counted(violations.length, 'violation')} of the hard rules.</strong> ${violations[0].message}</p>`;
}
