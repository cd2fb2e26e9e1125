// The names in a drawing: text beside a point, a block with an attribute, or text alone.
import { planDistance } from '../../model/edits/lines';
import { decode } from 'iconv-lite';
import RBush, { type BBox } from 'rbush';
import { tidyName } from '../draft';
import { boxAround, LABEL_REACH_METERS, type Label, type Vertex } from '../drawing/drawing';
import { least } from '../drawing/labels';
import { checkLimit } from '../limits';
import { anchorOf, isMark, type Entity } from './geometry';
import type { DxfRecord } from './records';

/** Text stands within a few times its height of what it names. */
const REACH_IN_TEXT_HEIGHTS = 4;
const NAME_TAG = /name|id|label|名称/i;

export function isLabel(entity: DxfRecord): boolean {
  return nameOf(entity) !== '';
}

export function labelsOf(entities: Entity[], marks: Entity[]): Label[] {
  const points = marks.filter((mark) => isMark(mark) || mark.record.type === 'INSERT').map(anchorOf);
  const tree = new RBush<BBox & { at: Vertex }>().load(points.map((at) => ({ ...boxAround(at, 0), at })));
  const labels: Label[] = [];
  const nearestText = new Map<Vertex, Label>();
  let comparisons = 0;
  for (const placed of entities) {
    const { record: entity, scale } = placed;
    const at = anchorOf(placed);
    const isMarked = entity.type === 'INSERT';
    const reachMeters = Math.max(LABEL_REACH_METERS, REACH_IN_TEXT_HEIGHTS * entity.number(40) * scale);
    const label = { at, fields: { id: nameOf(entity) }, place: entity.place, isMarked, reachMeters };
    labels.push(label);
    const nearby = isMarked ? [] : tree.search(boxAround(at, reachMeters));
    checkLimit('comparisons', (comparisons += nearby.length));
    const point = least(nearby, (mark) => planDistance(mark.at, at))?.at;
    const rival = point && nearestText.get(point);
    if (point && (!rival || planDistance(point, at) < planDistance(point, rival.at)))
      nearestText.set(point, label);
  }
  for (const [at, label] of nearestText)
    Object.assign(label, { at, isMarked: true, reachMeters: LABEL_REACH_METERS });
  return labels;
}

function nameOf(entity: DxfRecord): string {
  switch (entity.type) {
    case 'TEXT':
    case 'ATTRIB':
      return plainText(entity.text(1) ?? '');
    case 'MTEXT': {
      const parts = entity.values.filter((_, at) => entity.codes[at] === 3).concat(entity.text(1) ?? '');
      return plainText(withoutFormatting(parts.join('')));
    }
    case 'INSERT': {
      const filled = entity.children.filter(isLabel);
      const attribute = filled.find((child) => NAME_TAG.test(child.text(2) ?? '')) ?? filled[0];
      return attribute ? nameOf(attribute) : '';
    }
    default:
      return '';
  }
}

/** MTEXT holds codes for fonts, heights and paragraphs: `{\fArial|b1;Face\PA}`. */
function withoutFormatting(text: string): string {
  const code = /\\([\\{}])|\\([P~N])|\\S([^;]{0,100});|\\[ACcFfHpQTW][^;]{0,200};|\\[KkLlOo]|[{}]/g;
  return text.replace(
    code,
    (_, sign?: string, space?: string, stacked?: string) =>
      sign ?? (space ? ' ' : (stacked?.replace(/[#^]/, '/') ?? '')),
  );
}

const SIGNS: Record<string, string> = { c: 'Ø', d: '°', p: '±', '%': '%' };

/** `\M+5B6B4` is the bytes B6 B4 in the fifth of these. The fourth, Johab, has no decoder here. */
const CODE_PAGES: Record<string, string | undefined> = { 1: 'cp932', 2: 'cp950', 3: 'cp949', 5: 'cp936' };

export function plainText(text: string): string {
  const plain = text
    .replace(/\\U\+([\da-f]{4})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/\\M\+([1-5])([\da-f]{4})/gi, (escape, page: string, hex: string) =>
      CODE_PAGES[page] ? decode(Buffer.from(hex, 'hex'), CODE_PAGES[page]) : escape,
    )
    .replace(/%%([cdpuok%])/gi, (_, letter: string) => SIGNS[letter.toLowerCase()] ?? '')
    .replace(/[\s\p{Cc}]+/gu, ' ');
  return tidyName(plain);
}
