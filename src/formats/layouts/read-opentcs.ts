// An openTCS plant model. Its lengths are millimetres, and its speeds millimetres a second.
import { roundMeters } from '../../model/edits/lines';
import { counted } from '../../model/words';
import { entryAt, type Draft, type Source } from '../draft';
import { quoted, refusal, someOf } from '../findings';
import { convert } from '../tables/units';
import { segmentsOf, type DirectedPath } from './paths';
import { childrenNamed, readXml, type XmlElement } from './xml';

const KPH_PER_MILLIMETER_PER_SECOND = 0.0036;

export function readOpenTcs(text: string, { fileName, findings }: Source): Draft {
  const model = readXml(text, fileName);
  if (model.name !== 'model')
    throw refusal(
      'UNKNOWN_FORMAT',
      `This XML is not an openTCS plant model: it starts with ${quoted(model.name)}, not "model".`,
      fileName,
    );
  const links = childrenNamed(model, 'location').flatMap((location) => childrenNamed(location, 'link'));
  const sites = new Set(links.map(({ attributes }) => attributes.point));
  const nodes = childrenNamed(model, 'point').map((point) => {
    const { name: id, type } = point.attributes;
    // Before version 6 of the format they were xPosition and yPosition.
    const [x, y] = [
      numberOf(point, 'positionX') ?? numberOf(point, 'xPosition'),
      numberOf(point, 'positionY') ?? numberOf(point, 'yPosition'),
    ];
    const kind = type === 'PARK_POSITION' ? 'bay' : sites.has(id) ? 'site' : 'plain';
    const position = x !== undefined &&
      y !== undefined && { x: roundMeters(x / 1000), y: roundMeters(y / 1000) };
    return entryAt(point.place, { id, kind, ...position });
  });
  const blocks = childrenNamed(model, 'block').filter(
    ({ attributes }) => attributes.type !== 'SAME_DIRECTION_ONLY',
  );
  const membersOf = (block: XmlElement): (string | undefined)[] =>
    childrenNamed(block, 'member').map(({ attributes }) => attributes.name);
  const exclusive = new Set(blocks.flatMap(membersOf));
  const paths = childrenNamed(model, 'path').flatMap((path) => {
    const directions = path.attributes.locked?.trim() === 'true' ? [] : directionsOf(path);
    if (directions.length === 0)
      findings.warn(
        'IGNORED',
        `The path ${quoted(path.attributes.name ?? '')} is locked or has no speed, and was left out.`,
        path.place,
      );
    return directions.map((direction) => ({
      ...direction,
      isExclusive: exclusive.has(path.attributes.name),
    }));
  });
  const roadOf = new Map(
    childrenNamed(model, 'path').map(({ attributes: { name, sourcePoint, destinationPoint } }) => [
      name,
      [sourcePoint, destinationPoint].sort().join(),
    ]),
  );
  const wide = childrenNamed(model, 'block').filter(
    (block) => new Set(membersOf(block).map((name) => roadOf.get(name) ?? name)).size > 1,
  );
  if (wide.length > 0) {
    const names = someOf(wide.map(({ attributes }) => attributes.name ?? ''));
    findings.warn(
      'IGNORED',
      `A block is kept for each of its paths, but not across them: ${names}.`,
      wide[0].place,
    );
  }
  const { length } = childrenNamed(model, 'vehicle');
  if (length > 0)
    findings.warn(
      'IGNORED',
      `Only the network is read, which leaves out ${counted(length, 'vehicle')}.`,
      fileName,
    );
  findings.tookUnit(fileName, 'millimetres', 'Lengths were read as millimetres, as openTCS has them.');
  return { title: model.attributes.name, nodes, segments: segmentsOf(paths, findings) };
}

/** A speed of 0 closes that direction. */
function directionsOf(path: XmlElement): DirectedPath[] {
  const { sourcePoint, destinationPoint } = path.attributes;
  const length = numberOf(path, 'length');
  if (sourcePoint === undefined || destinationPoint === undefined || length === undefined)
    throw refusal(
      'MISSING_FIELD',
      'A path needs "sourcePoint", "destinationPoint" and "length".',
      path.place,
    );
  const directions = [
    { from: sourcePoint, to: destinationPoint, speed: numberOf(path, 'maxVelocity') ?? 0 },
    { from: destinationPoint, to: sourcePoint, speed: numberOf(path, 'maxReverseVelocity') ?? 0 },
  ];
  return directions
    .filter(({ speed }) => speed !== 0)
    .map(({ from, to, speed }) => ({
      from,
      to,
      lengthMeters: length / 1000,
      speedLimitKph: convert(Math.abs(speed), KPH_PER_MILLIMETER_PER_SECOND),
      place: path.place,
    }));
}

function numberOf({ attributes, place }: XmlElement, name: string): number | undefined {
  const text = attributes[name]?.trim();
  if (!text) return undefined;
  if (Number.isFinite(Number(text))) return Number(text);
  throw refusal('INVALID_VALUE', `"${name}" must be a number, but is ${quoted(text)}.`, place);
}
