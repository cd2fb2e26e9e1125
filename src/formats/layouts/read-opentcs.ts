// An openTCS plant model. Its lengths are millimetres, and its speeds millimetres a second.
import { roundMeters } from '../../model/edits/lines';
import { counted } from '../../model/words';
import { entryAt, type Draft, type Source } from '../draft';
import { quoted, refusal } from '../findings';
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
  const paths = childrenNamed(model, 'path').flatMap((path) => {
    const directions = path.attributes.locked?.trim() === 'true' ? [] : directionsOf(path);
    if (directions.length === 0)
      findings.warn(
        'IGNORED',
        `The path ${quoted(path.attributes.name ?? '')} is locked or has no speed, and was left out.`,
        path.place,
      );
    return directions;
  });
  for (const name of ['vehicle', 'block']) {
    const { length } = childrenNamed(model, name);
    if (length > 0)
      findings.warn(
        'IGNORED',
        `Only the network is read, which leaves out ${counted(length, name)}.`,
        fileName,
      );
  }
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
      lane: path.attributes.name,
      place: path.place,
    }));
}

function numberOf({ attributes, place }: XmlElement, name: string): number | undefined {
  const text = attributes[name]?.trim();
  if (!text) return undefined;
  if (Number.isFinite(Number(text))) return Number(text);
  throw refusal('INVALID_VALUE', `"${name}" must be a number, but is ${quoted(text)}.`, place);
}
