import { groupBy } from '../../model/collections';
import { counted } from '../../model/words';
import type { Draft, Source } from '../draft';
import type { Layer, Line } from '../drawing/drawing';
import { refusal, someOf } from '../findings';
import { checkLimit } from '../limits';
import { METERS_PER_UNIT } from '../read-options';
import { isLabel, labelsOf, plainText } from './dxf-labels';
import { isLine, lineOf } from './geometry';
import { readSections, type DxfRecord } from './records';

const { m, mm, cm, km, in: inch, ft } = METERS_PER_UNIT;
/** By the value of $INSUNITS. */
const SCALES: Record<number, number | undefined> = {
  1: inch,
  2: ft,
  3: 1609.344,
  4: mm,
  5: cm,
  6: m,
  7: km,
  10: 0.9144,
  14: 0.1,
  15: 10,
  16: 100,
  21: 1200 / 3937,
};

const CENTRE_LINE_LAYER =
  /cent(?:re|er).?line|(?:^|[^a-z])(?:cl|axis|axe)(?:$|[^a-z])|achse|alignment|中心?线|轴线/i;
const FROZEN = 1;

interface DxfLayer {
  name: string;
  isShown: boolean;
  entities: DxfRecord[];
  lines: DxfRecord[];
  labels: DxfRecord[];
}

export function readDxf(text: string, source: Source): Draft {
  const { fileName, settings, findings } = source;
  const sections = readSections(text, fileName);
  const scale = scaleOf(sections.header, source);
  const layers = layersOf(sections.entities, sections.layers, scale);
  const asked = settings.layers?.map((name) => name.trim().toLowerCase());
  const chosen = asked
    ? layers.filter(({ name }) => asked.includes(name.toLowerCase()))
    : likelyLayers(layers, source);
  // Names are mostly on a layer of their own, which nobody thinks to choose.
  const labelLayers =
    asked && chosen.some(({ labels }) => labels.length > 0)
      ? chosen
      : layers.filter((layer) => layer.isShown || chosen.includes(layer));

  let vertexCount = 0;
  const lines = chosen
    .flatMap((layer) => layer.lines)
    .map((entity): Line => {
      const vertices = lineOf(entity, scale);
      checkLimit('vertices', (vertexCount += vertices.length), fileName);
      return { vertices, fields: {}, place: entity.place };
    })
    .filter(({ vertices }) => vertices.length > 1);
  const blocks = chosen.flatMap(({ entities }) =>
    entities.filter((entity) => entity.type === 'INSERT' && !isLabel(entity)),
  );
  if (blocks.length > 0) {
    const message = `Lines inside blocks are not read (${counted(blocks.length, 'block')}). Explode any block that holds centre lines.`;
    findings.warn('IGNORED', message, blocks[0].place);
  }
  if (layers.every((layer) => layer.lines.length + layer.labels.length === 0))
    throw refusal(
      'NO_LINES',
      'This drawing has no lines, polylines or arcs in its model space, outside blocks.',
      fileName,
    );

  const marks = layers.flatMap((layer) => (layer.isShown || chosen.includes(layer) ? layer.entities : []));
  const labels = labelsOf(
    labelLayers.flatMap((layer) => layer.labels),
    marks,
    scale,
  );
  const summary = layers.map((layer): Layer => {
    const used = chosen.includes(layer) && layer.lines.length > 0;
    return { file: fileName, name: layer.name, lines: layer.lines.length, labels: layer.labels.length, used };
  });
  return { drawing: { lines, labels, layers: summary } };
}

function scaleOf(header: DxfRecord | undefined, { settings, findings, fileName }: Source): number {
  if (settings.units) return METERS_PER_UNIT[settings.units];
  const at = header?.values.findIndex((value) => value.trim() === '$INSUNITS') ?? -1;
  const scale = at >= 0 ? SCALES[Number(header?.values[at + 1])] : undefined;
  if (scale === undefined)
    findings.warn(
      'UNITS',
      'The drawing does not say its units, and was read as metres. If that is wrong, name the units.',
      fileName,
    );
  return scale ?? 1;
}

function layersOf(entities: DxfRecord[], table: DxfRecord[], scale: number): DxfLayer[] {
  // A layer that is switched off has a negative colour.
  const hidden = new Set(
    table
      .filter((layer) => layer.hasFlag(FROZEN) || layer.number(62) < 0)
      .map((layer) => layer.text(2)?.toLowerCase()),
  );
  const inModelSpace = entities.filter((entity) => entity.number(67) === 0);
  const groups = groupBy(inModelSpace, (entity) => (entity.text(8) ?? '0').toLowerCase());
  checkLimit('layers', groups.size);
  return [...groups].map(([key, own]) => ({
    name: plainText(own[0].text(8) ?? '0'),
    isShown: !hidden.has(key),
    entities: own,
    lines: own.filter((entity) => isLine(entity, scale)),
    labels: own.filter(isLabel),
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
