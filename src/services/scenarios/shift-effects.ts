// What an edit of a network does to its running shift, which keeps the roads that it was planned on.
import { indexById } from '../../model/collections';
import { changesBetween, type Change } from '../../model/edits/changes';
import { counted } from '../../model/words';
import { loadSchedule } from '../../store/schedules';
import { networkContentOf } from '../../store/networks';
import { ACTIVE_AND_REAL } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import { changesNetwork, type NetworkDraft } from './versions';

const MOST_TOLD = 20;

/** In sentences. Empty with no shift, and where the network stays as it is. */
export async function shiftEffectsOf(database: Database, draft: NetworkDraft): Promise<string[]> {
  const { network, content, renames } = draft;
  const shift = await database.prisma.shift.findFirst({
    where: { networkId: network.id, ...ACTIVE_AND_REAL },
    select: { scheduleId: true },
  });
  if (!shift || !changesNetwork(draft)) return [];
  const fleet = indexById((await loadSchedule(database, shift.scheduleId)).scenario.vehicles);
  const effects = changesBetween(networkContentOf(network), content, renames).flatMap((change) => {
    const effect =
      change.list === 'vehicles' ? onVehicle(change, fleet.has(change.id)) : onRoads(change, draft);
    return effect ? `${change.message} ${effect}` : [];
  });
  return [
    'A shift is running. It keeps the roads that it was planned on, and this edit counts from its end.',
    ...effects.slice(0, MOST_TOLD),
    ...(effects.length > MOST_TOLD ? [`And ${counted(effects.length - MOST_TOLD, 'more effect')}.`] : []),
  ];
}

function onVehicle({ kind }: Change, isInShift: boolean): string | undefined {
  if (kind === 'added') return 'The shift counts it as soon as it reports, with no trips.';
  if (!isInShift) return undefined;
  return kind === 'gone'
    ? 'It stays in the shift, with its trips. To stop it, take it out of service.'
    : 'The shift goes by what it had.';
}

function onRoads(
  { kind, list, id, from, to }: Change,
  { network, content }: NetworkDraft,
): string | undefined {
  if (list === 'nodes') {
    if (kind === 'renamed') return 'Until the shift ends, instructions and positions go by the old name.';
    const hasOtherReaders = (): boolean =>
      new Set(
        [network, content].map(({ nodes }) => nodes.find((node) => node.id === id)?.readers?.join() ?? ''),
      ).size > 1;
    return kind !== 'gone' && hasOtherReaders() ? 'Its readers count from the next shift.' : undefined;
  }
  if (list !== 'segments') return undefined;
  if (kind === 'added') return 'The shift sends nobody there.';
  if (kind === 'gone') return 'The shift may still send vehicles along it: close it there.';
  const [was, is] = [network, content].map(({ segments }) =>
    segments.find((segment) => [from, to].includes(segment.from) && [from, to].includes(segment.to)),
  );
  if (was && is && is.lanes < was.lanes) return 'The shift still lets vehicles meet on it: narrow it there.';
  if (was && is && (is.speedLimitKph ?? Infinity) < (was.speedLimitKph ?? Infinity))
    return 'The shift does not know of the lower limit: set it there too.';
  return 'The shift goes by the road as it was.';
}
