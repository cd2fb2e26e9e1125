// Which version of a network counts at which time.
import type { NetworkVersion as VersionRow } from './generated/client';
import { listingOf, type Listing } from './listing';
import type { Database } from './store';

export type NetworkRename = { list: 'nodes' | 'vehicles'; from: string; to: string };

export function renamesOf({ renames }: Pick<VersionRow, 'renames'>): NetworkRename[] {
  return renames as NetworkRename[];
}

export interface VersionSpan {
  id: string;
  /** It counts until the next span begins. */
  sinceMs: number;
}

/** Oldest first, without those that only an outdated scenario has had. */
export function versionsThatWereCurrent({ prisma }: Database, networkId: string): Promise<VersionRow[]> {
  return prisma.networkVersion.findMany({
    where: { networkId, wasCurrent: true },
    orderBy: { number: 'asc' },
  });
}

/**
 * Oldest first. The first version counts for all earlier times, and each later one from its date. During a real
 * shift, the version that it was planned on counts, since its dispatcher knows no other roads.
 */
export async function networkVersionSpans(database: Database, networkId: string): Promise<VersionSpan[]> {
  const dated = (await versionsThatWereCurrent(database, networkId)).map(({ id, createdAt }, at) => ({
    id,
    sinceMs: at === 0 ? -Infinity : createdAt.getTime(),
  }));
  const shifts = await database.prisma.$queryRaw<{ id: string; since: Date; until: Date | null }[]>`
    SELECT network_version_id AS id, least(starts_at, shifts.created_at) AS since, ended_at AS until
    FROM shifts JOIN schedules ON schedules.id = schedule_id
    JOIN scenario_versions ON scenario_versions.id = scenario_version_id
    WHERE network_id = ${networkId} AND rehearsal_speed IS NULL AND NOT simulated ORDER BY shifts.created_at`;

  const spans: VersionSpan[] = [];
  const begin = (id: string, sinceMs: number): void => {
    if (spans.at(-1)?.id !== id) spans.push({ id, sinceMs });
  };
  let doneMs = -Infinity;
  const goByDatesUntil = (untilMs: number): void => {
    for (const [at, { id, sinceMs }] of dated.entries()) {
      const fromMs = Math.max(sinceMs, doneMs);
      if (fromMs < Math.min(untilMs, dated[at + 1]?.sinceMs ?? Infinity)) begin(id, fromMs);
    }
  };
  for (const { id, since, until } of shifts) {
    const [sinceMs, untilMs] = [Math.max(since.getTime(), doneMs), (until?.getTime() ?? Infinity) + 1];
    if (untilMs <= sinceMs) continue;
    goByDatesUntil(sinceMs);
    begin(id, sinceMs);
    doneMs = untilMs;
  }
  goByDatesUntil(Infinity);
  return spans;
}

/** Nothing for a network that does not exist. */
export async function networkVersionAt(
  database: Database,
  networkId: string,
  atMs: number,
): Promise<VersionRow | null> {
  const span = (await networkVersionSpans(database, networkId)).findLast(({ sinceMs }) => sinceMs <= atMs);
  return span ? database.prisma.networkVersion.findUnique({ where: { id: span.id } }) : null;
}

export function networkVersionNumbered(
  { prisma }: Database,
  networkId: string,
  number: number,
): Promise<VersionRow | null> {
  return prisma.networkVersion.findUnique({ where: { networkId_number: { networkId, number } } });
}

/** Those that were current, newest first. */
export async function listNetworkVersions(
  database: Database,
  networkId: string,
): Promise<Listing<VersionRow>> {
  return listingOf(
    await versionsThatWereCurrent(database, networkId),
    ({ number }) => String(number).padStart(10, '0'),
    'falling',
  );
}

export interface IdSpan {
  id: string;
  sinceMs: number;
  untilMs: number;
}

/** Every id that a node or vehicle has had, from its present one back. */
export async function formerIds(
  database: Database,
  networkId: string,
  list: NetworkRename['list'],
  id: string,
): Promise<IdSpan[]> {
  const spans = [{ id, sinceMs: -Infinity, untilMs: Infinity }];
  for (const version of (await versionsThatWereCurrent(database, networkId)).reverse()) {
    const later = spans.at(-1)!;
    const rename = renamesOf(version).find((rename) => rename.list === list && rename.to === later.id);
    if (!rename) continue;
    later.sinceMs = version.createdAt.getTime();
    spans.push({ id: rename.from, sinceMs: -Infinity, untilMs: later.sinceMs });
  }
  return spans;
}

/** The renames that lead from a version's ids to the present ones, edit by edit. */
export async function renamesSince(
  database: Database,
  networkId: string,
  number: number,
): Promise<NetworkRename[][]> {
  const version = await networkVersionNumbered(database, networkId, number);
  if (version && !version.wasCurrent) {
    const undoing = renamesOf(version).map(({ list, from, to }) => ({ list, from: to, to: from }));
    return [undoing, ...(await renamesSince(database, networkId, version.baseNumber!))];
  }
  const versions = await versionsThatWereCurrent(database, networkId);
  return versions.filter((later) => later.number > number).map(renamesOf);
}
