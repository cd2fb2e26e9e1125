// Numbers as they are written around the world: 1,234.5 and 1.234,5 and 1 234,5 and 1'234.5.
import { CellProblem } from './grid';

export type DecimalMark = '.' | ',';

const GROUP_SPACE = /(?<=\d)[\s'’](?=\d{3}(?!\d))/g;
const WRITTEN_WITH: Record<DecimalMark, RegExp> = {
  '.': /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i,
  ',': /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:e[-+]?\d+)?$/i,
};

/** `12,5 km` is the digits `12,5` and the unit `km`. */
export function splitNumber(text: string): { digits: string; unit: string } {
  const plain = text.normalize('NFKC').replace('−', '-').replace(/^'/, '').replace(GROUP_SPACE, '');
  const digits = /^[-+]?[\d.,]*(?:e[-+]?\d+)?/i.exec(plain)?.[0] ?? '';
  return { digits, unit: plain.slice(digits.length).trim() };
}

function valueWith(mark: DecimalMark, digits: string): number | undefined {
  if (!WRITTEN_WITH[mark].test(digits)) return undefined;
  return Number(digits.replaceAll(mark === '.' ? ',' : '.', '').replace(',', '.'));
}

/** The decimal mark of a table, where its numbers show one and not the other. */
export function decimalMarkOf(texts: Iterable<string>): DecimalMark | undefined {
  const shown = new Set<DecimalMark>();
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    const { digits } = splitNumber(text);
    const fitting = (['.', ','] as const).filter((mark) => valueWith(mark, digits) !== undefined);
    if (fitting.length === 1) shown.add(fitting[0]);
  }
  return shown.size === 1 ? [...shown][0] : undefined;
}

export interface NumberStyle {
  /** What the table's other numbers show. */
  mark?: DecimalMark;
  delimiter?: string;
  /** A thousand would make no sense here, as for kilometres, hours or a speed. */
  isSmall?: boolean;
}

export function parseNumber(digits: string, { mark, delimiter, isSmall }: NumberStyle): number {
  const [withPoint, withComma] = [valueWith('.', digits), valueWith(',', digits)];
  const either = withPoint ?? withComma;
  if (either === undefined) throw new CellProblem('is not a number.');
  if (withPoint === undefined || withComma === undefined || withPoint === withComma) return either;

  // What is left is the likes of 1.250, with one mark before three digits.
  const written = digits.includes('.') ? '.' : ',';
  const [decimal, thousands] = written === '.' ? [withPoint, withComma] : [withComma, withPoint];
  if (isSmall) return decimal;
  if (mark) return mark === written ? decimal : thousands;
  // Spreadsheets separate by commas where they write a decimal point, and by semicolons where a decimal comma.
  if (delimiter === (written === '.' ? ',' : ';')) return decimal;
  throw new CellProblem(
    `could be ${thousands} or ${decimal}. Write ${thousands}, or ${digits}0.`,
    'AMBIGUOUS',
  );
}
