import { groupBy } from '../../model/collections';
import { counted, listed } from '../../model/words';
import type { Draft, Source } from '../draft';
import type { Layer, Line } from '../drawing/drawing';
import { askedUnit, tellUnit, UNIT_WORDS, type DrawnUnit } from '../drawing/size';
import { quoted, refusal, someOf } from '../findings';
import { checkLimit } from '../limits';
import { METERS_PER_UNIT, type LengthUnit } from '../read-options';
import { entitiesOf } from './blocks';
import { isLabel, labelsOf, plainText } from './dxf-labels';
import { isLine, isMark, lineOf, type Entity } from './geometry';
import { readSections, type DxfRecord } from './records';

const usual = (unit: LengthUnit): [string, number] => [UNIT_WORDS[unit], METERS_PER_UNIT[unit]];
/** By the value of $INSUNITS. */
const UNITS: Record<number, [name: string, meters: number] | undefined> = {
  1: usual('in'),
  2: usual('ft'),
  3: ['miles', 1609.344],
  4: usual('mm'),
  5: usual('cm'),
  6: usual('m'),
  7: usual('km'),
  10: ['yards', 0.9144],
  14: ['decimetres', 0.1],
  15: ['decametres', 10],
  16: ['hectometres', 100],
  21: ['US survey feet', 1200 / 3937],
};

const CENTRE_LINE_LAYER =
  /cent(?:re|er).?line|(?:^|[^a-z])(?:cl|axis|axe)(?:$|[^a-z])|achse|alignment|中心?线|轴线/i;
const LEVEL_IN_LAYER =
  /(?:^|[^a-z])(?:level|lvl|sohle|niveau|nivel)[\s_]*(-?\d+)|(-?\d+)[\s_]*m?[\s_]*(?:level|lvl|sohle|中段|水平)/i;
const FROZEN = 1;

interface DxfLayer {
  name: string;
  isShown: boolean;
  entities: Entity[];
  lines: Entity[];
  labels: Entity[];
}

export function readDxf(text: string, source: Source): Draft {
  const { fileName, settings } = source;
  const sections = readSections(text, fileName);
  const unit = unitOf(sections.header, source);
  const layers = layersOf(entitiesOf(sections, unit.meters ?? 1, fileName), sections.layers);
  const asked = settings.layers?.map((name) => name.trim().toLowerCase());
  const chosen = asked
    ? layers.filter(({ name }) => asked.includes(name.toLowerCase()))
    : likelyLayers(layers, source);
  const shown = layers.filter((layer) => layer.isShown || chosen.includes(layer));
  // Names are mostly on a layer of their own, which nobody thinks to choose.
  const labelLayers = asked && chosen.some(({ labels }) => labels.length > 0) ? chosen : shown;

  let vertexCount = 0;
  const lines = chosen.flatMap((layer) => {
    const [, before, after] = LEVEL_IN_LAYER.exec(layer.name) ?? [];
    return layer.lines.map((entity): Line => {
      const vertices = lineOf(entity);
      checkLimit('vertices', (vertexCount += vertices.length), fileName);
      return { vertices, fields: {}, place: entity.record.place, level: before ?? after };
    });
  });
  const others = shown.flatMap(({ entities }) => entities);
  tellUnread(
    others,
    sections.entities.filter((record) => record.number(67) !== 0 && record.type !== 'VIEWPORT'),
    source,
  );
  if (layers.every((layer) => layer.lines.length + layer.labels.length === 0)) {
    const advice = others.some((entity) => entity.unread === 'symbol' || isMark(entity))
      ? ` What it has is too small to be a road, read as ${unit.name}. If that is wrong, name the units.`
      : '';
    throw refusal(
      'NO_LINES',
      `This drawing has no lines, polylines or arcs in its model space.${advice}`,
      fileName,
    );
  }
  tellUnit(unit, lines, source);

  const labels = labelsOf(
    labelLayers.flatMap((layer) => layer.labels),
    others,
  );
  const summary = layers.map((layer): Layer => {
    const used = chosen.includes(layer) && layer.lines.length > 0;
    return { file: fileName, name: layer.name, lines: layer.lines.length, labels: layer.labels.length, used };
  });
  return { drawing: { lines, labels, layers: summary } };
}

function unitOf(header: DxfRecord | undefined, { settings, findings, fileName }: Source): DrawnUnit {
  if (settings.units) return askedUnit(settings.units);
  const at = header?.values.findIndex((value) => value.trim() === '$INSUNITS') ?? -1;
  const [name, meters] = (at >= 0 && UNITS[Number(header?.values[at + 1])]) || [];
  if (name) return { name, meters, reason: ", as the drawing's header says" };
  findings.warn(
    'UNITS',
    'The drawing does not say its units, and was read as metres. If that is wrong, name the units.',
    fileName,
  );
  return { name: 'metres', meters: 1, reason: ', as the drawing names no unit' };
}

function layersOf(entities: Entity[], table: DxfRecord[]): DxfLayer[] {
  // A layer that is switched off has a negative colour.
  const hidden = new Set(
    table
      .filter((layer) => layer.hasFlag(FROZEN) || layer.number(62) < 0)
      .map((layer) => layer.text(2)?.toLowerCase()),
  );
  const groups = groupBy(entities, ({ layer }) => layer.toLowerCase());
  checkLimit('layers', groups.size);
  return [...groups].map(([key, own]) => ({
    name: plainText(own[0].layer),
    isShown: !hidden.has(key),
    entities: own,
    lines: own.filter(isLine),
    labels: own.filter(({ record }) => isLabel(record)),
  }));
}

/** The layers that are named as centre lines, or else all that are shown. */
function likelyLayers(layers: DxfLayer[], { findings, fileName }: Source): DxfLayer[] {
  const withLines = layers.filter(({ lines }) => lines.length > 0);
  const shown = withLines.filter(({ isShown }) => isShown);
  const named = shown.filter(({ name }) => CENTRE_LINE_LAYER.test(name));
  const chosen = named.length > 0 ? named : shown;
  const names = (some: DxfLayer[]): string => someOf(some.map(({ name }) => name)) || 'none';
  if (withLines.length > 1 || chosen.length < withLines.length) {
    const others = withLines.filter((layer) => !chosen.includes(layer));
    const leftOut = others.length > 0 ? ` Left out: ${names(others)}.` : '';
    findings.warn(
      'LAYERS',
      `Layers read as roads: ${names(chosen)}.${leftOut} If that is wrong, choose the layers.`,
      fileName,
    );
  }
  return chosen;
}

/** All that is on show, and is neither a line, a name nor a mark. */
function tellUnread(entities: Entity[], onPaper: DxfRecord[], { findings }: Source): void {
  const unread = groupBy(
    entities.filter((entity) => !isLabel(entity.record)),
    (entity) => {
      const { type } = entity.record;
      if (type === 'INSERT') return entity.unread;
      return isLine(entity) || isMark(entity) || /TEXT$|^ATTDEF$/.test(type) ? undefined : 'other';
    },
  );
  const tell = (
    kind: 'missing' | 'symbol' | 'other',
    nameOf: (record: DxfRecord) => string,
    say: (what: string) => string,
  ): void => {
    const own = unread.get(kind) ?? [];
    const counts = [...groupBy(own, ({ record }) => nameOf(record))].map(
      ([name, { length }]) => `${length} × ${quoted(name)}`,
    );
    const shown = counts.length > 20 ? [...counts.slice(0, 20), `${counts.length - 20} more kinds`] : counts;
    if (own.length > 0) findings.warn('IGNORED', say(listed(shown)), own[0].record.place);
  };
  const blockName = (record: DxfRecord): string => plainText(record.text(2) ?? '');
  tell(
    'other',
    ({ type }) => (type === 'POLYLINE' ? 'POLYLINE mesh' : type),
    (what) => `These were not read: ${what}. Explode any that is a centre line.`,
  );
  tell(
    'missing',
    blockName,
    (what) => `These blocks are empty, or lie in another file: ${what}. Bind any that holds centre lines.`,
  );
  tell(
    'symbol',
    blockName,
    (what) => `These small blocks were taken for symbols, and not for roads: ${what}.`,
  );
  if (onPaper.length > 0)
    findings.warn(
      'IGNORED',
      `Only the model space is read, which leaves out ${counted(onPaper.length, 'entity', 'entities')} on paper layouts.`,
      onPaper[0].place,
    );
}
