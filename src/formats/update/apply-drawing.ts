// Runs an update on what has been read so far, and tells what the user should know of it.
import { lengthOf } from '../../model/edits/distances';
import { namesInUse, type Editable } from '../../model/edits/editable';
import { InputError } from '../../model/fault';
import { SEGMENT_FIELDS } from '../../model/fields/roads';
import { referenceFaults } from '../../model/reference-faults';
import { nodeShape, shapeOf } from '../../model/scenario-shape';
import { checkShape } from '../../model/shape';
import { sketchOf } from '../../model/sketch';
import type { Combination } from '../combination';
import type { Fields } from '../draft';
import { quoted, refusal, someOf, type Findings } from '../findings';
import { updateNetwork, type UpdateOptions } from './update-network';

// A row that names a new road of the drawing need not know its length.
const segmentShape = shapeOf({
  ...SEGMENT_FIELDS,
  lengthMeters: { ...SEGMENT_FIELDS.lengthMeters, required: undefined },
});

/** Throws the faults of its nodes and segments, with which no update can be worked out. */
function networkOf(all: Combination): Editable & Fields {
  const document = all.document();
  const { nodes, segments } = sketchOf(document);
  const faults = [
    ...nodes.flatMap((node, at) =>
      checkShape(nodeShape, node).faults.map((fault) => ({ ...fault, path: ['nodes', at, ...fault.path] })),
    ),
    ...segments.flatMap((segment, at) =>
      checkShape(segmentShape, segment).faults.map((fault) => ({
        ...fault,
        path: ['segments', at, ...fault.path],
      })),
    ),
    ...referenceFaults(sketchOf({ nodes, segments })),
  ];
  if (faults.length > 0) throw new InputError(faults.map((fault) => all.placed(fault)));
  return document as Editable & Fields;
}

/** Whether most of a network's length is in the drawing, so that the two are one site, and not parts of one. */
export function isDrawnIn(site: Combination, drawn: Combination, options: UpdateOptions): boolean {
  const network = networkOf(site);
  return lengthOf(updateNetwork(network, networkOf(drawn), options).missing) < lengthOf(network.segments) / 2;
}

/** Gives the id that each node of the drawing has in the site. */
export function applyDrawing(
  all: Combination,
  drawn: Combination,
  options: UpdateOptions & { fileName: string },
  findings: Findings,
): Map<string, string> {
  const { fileName, keepMissing } = options;
  const before = networkOf(all);
  const { site, ids, missing, overruled } = updateNetwork(before, networkOf(drawn), options);
  if (missing.length > 0 && missing.length === before.segments.length && !keepMissing) {
    const message =
      "No road of the site is in this drawing. Check its units, its layers and its origin, or import it as a new site. To add its roads to the site's, give --keep-missing.";
    throw refusal('NOTHING_IN_COMMON', message, fileName);
  }
  const left = new Set(site.nodes.map(({ id }) => id));
  const inUse = namesInUse(site);
  const needed = before.nodes.map(({ id }) => id).filter((id) => !left.has(id) && inUse.has(id));
  if (needed.length > 0) {
    const message = `The drawing no longer has ${someOf(needed)}, which the fleet or the work still names. Change those first, or keep the roads that it lacks with --keep-missing.`;
    throw refusal('NODE_IN_USE', message, fileName);
  }
  if (missing.length > 0) {
    const roads = someOf(missing.map(({ from, to }) => `${from} – ${to}`));
    const outcome = keepMissing
      ? 'were kept. Remove any that is gone'
      : 'were removed. To keep them, give --keep-missing';
    findings.warn('NOT_DRAWN', `These roads are not in the drawing, and ${outcome}: ${roads}.`, fileName);
  }
  if (overruled.length > 0) {
    const [{ id, field }] = overruled;
    findings.warn(
      'KEPT',
      `The drawing gives ${quoted(id)} another ${quoted(field)}, and the site's was kept. Such values in all: ${overruled.length}.`,
      fileName,
    );
  }
  all.replaceLists(site, fileName);
  return ids;
}
