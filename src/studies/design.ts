// How a study shares out its time. It is settled at the start, and holds no scenario, so it is cheap to store and read.
import type { Scenario, VehicleKind } from '../model/scenario';
import { mayServe } from '../model/trips';
import { counted } from '../model/words';
import { isRealistic } from '../simulation/disturbances';
import { mean } from '../simulation/statistics';
import { BASE_LABEL, labelOf, type Variation } from './change';
import { describeDriving } from './delays';
import type { StudySettings } from './options';
import { FINALISTS, raceShares } from './race';
import type { PlaceSearch, SearchLength, StudyInputs } from './steps';

/** The length of the search that starts from the plan for the site as it is, as a share of a full one. */
export const WARM_SHARE = 0.4;

// Rough costs on one core of today. They only size the searches; a slower machine gets shorter ones.
const SEARCH_SECONDS = { aTrip: 0.06, least: 0.2, most: 20 };
const SHIFT_SECONDS_A_TRIP = 0.003;
const DEARER = { repair: 40, realistic: 10, activities: 4 };
/** Until a thread's code is compiled. */
const WARM_UP_SECONDS = 2.5;
const MOST_DRIVING_SHARE = 0.4;
/** Beyond this many times its usual length, a search gains too little to wait for. */
const LONGEST_STRETCH = 8;

export interface Thoroughness {
  /** Plans from nothing for each option. Their differences show the planner's scatter. */
  tries: number;
  trialShifts: number;
  /** Places that a search tries. */
  shortlist: number;
}

const USUAL: Thoroughness = { tries: 2, trialShifts: 4, shortlist: 16 };
/** A time limit gets the first that leaves each search so much of its usual length. */
const LEVELS: [Thoroughness, number][] = [
  [{ tries: 3, trialShifts: 8, shortlist: 32 }, 1.5],
  [USUAL, 0.6],
  [{ tries: 2, trialShifts: 0, shortlist: 8 }, 0.3],
  [{ tries: 1, trialShifts: 0, shortlist: 5 }, -Infinity],
];

export interface Design extends Thoroughness {
  options: { label: string; change: Variation }[];
  searches: PlaceSearch[];
  /** Where the fleet is varied. `canIdle` says that a vehicle with no trip is in nobody's way. */
  fleet?: { kind: VehicleKind; sizeToday: number; canIdle: boolean; paysPercent: number };
  shifts: number;
  seed: number;
  /** How the options are driven, in words. */
  method: string;
  fullSearch: SearchLength;
  /** How many full searches all of its searches come to, at most. */
  totalShares: number;
  /** The part of the study's time that goes to searches. */
  planningShare: number;
  timeLimitSeconds?: number;
}

/** `workers` is how many steps are sure to be done at once. */
export function designStudy(settings: StudySettings, workers: number): Design {
  const { inputs, changes, searches, shifts, iterations, timeLimitSeconds, paysPercent } = settings;
  const { scenario, seed } = inputs;
  const trips = tripCountOf(scenario);
  const usualSeconds = Math.min(
    SEARCH_SECONDS.most,
    Math.max(SEARCH_SECONDS.least, trips * SEARCH_SECONDS.aTrip),
  );
  const trialSeconds = trips * shiftSecondsATrip({ ...inputs, policy: 'keep-order' });
  const optionCount = 1 + changes.length + FINALISTS * searches.length;
  const drivingSeconds = optionCount * shifts * trips * shiftSecondsATrip(inputs);
  const others = optionCount - 1 - changes.filter(({ type }) => type === 'fleet').length;
  const warmCount = others > 0 ? others + 1 : 0;
  const sharesOf = ({ tries, shortlist }: Thoroughness): number =>
    searches.reduce(
      (sum, search) => sum + raceShares(search, shortlist),
      optionCount * tries + warmCount * WARM_SHARE,
    );

  let [level, seconds] = [USUAL, iterations === undefined ? usualSeconds : undefined];
  let planningShare = 1 / (1 + drivingSeconds / (sharesOf(level) * usualSeconds));
  if (timeLimitSeconds !== undefined) {
    const allSeconds = workers * timeLimitSeconds;
    planningShare = 1 - Math.min(MOST_DRIVING_SHARE, (1.25 * drivingSeconds + workers) / allSeconds);
    const searchSecondsOf = (one: Thoroughness): number => {
      const trialsSeconds = (optionCount * one.tries + warmCount) * one.trialShifts * trialSeconds;
      const spareSeconds = planningShare * allSeconds;
      const warmUpSeconds = Math.min(workers * WARM_UP_SECONDS, spareSeconds / 3);
      return (spareSeconds - warmUpSeconds - trialsSeconds) / sharesOf(one);
    };
    [level] = LEVELS.find(([one, least]) => searchSecondsOf(one) >= least * usualSeconds)!;
    seconds = Math.min(LONGEST_STRETCH * usualSeconds, searchSecondsOf(level));
  }
  const kind = changes.find((change) => change.type === 'fleet')?.kind;
  return {
    options: changes.map((change) => ({ label: labelOf(scenario, change), change })),
    ...(kind && { fleet: { ...fleetToday(scenario, kind), paysPercent } }),
    ...{ searches, shifts, seed, timeLimitSeconds, planningShare, ...level },
    method: describeDriving(inputs),
    fullSearch: { seconds, iterations },
    totalShares: sharesOf(level),
  };
}

function shiftSecondsATrip({ scenario, policy, disturbances }: StudyInputs): number {
  const factor =
    (policy === 'repair' ? DEARER.repair : 0) + (isRealistic(disturbances) ? DEARER.realistic : 1);
  return SHIFT_SECONDS_A_TRIP * factor * (scenario.activities?.length ? DEARER.activities : 1);
}

function tripCountOf({ trips, demands, vehicles }: Scenario): number {
  return demands.reduce((sum, demand) => {
    const loads = vehicles.filter((vehicle) => mayServe(demand, vehicle)).map(({ capacity }) => capacity!);
    return sum + (loads.length > 0 ? Math.ceil(demand.quantity / mean(loads)) : 0);
  }, trips.length);
}

function fleetToday(
  { vehicles, nodes }: Scenario,
  kind: VehicleKind,
): Omit<NonNullable<Design['fleet']>, 'paysPercent'> {
  const own = vehicles.filter((vehicle) => vehicle.kind === kind);
  const portals = new Set(nodes.filter((node) => node.kind === 'portal').map(({ id }) => id));
  // The longest vehicle sets how many fit on a segment, even if it never leaves the yard.
  const canIdle = own.every(
    ({ home, lengthMeters }) =>
      (home === undefined || portals.has(home)) && lengthMeters === own[0].lengthMeters,
  );
  return { kind, sizeToday: own.length, canIdle };
}

/** What a study compares, in a few words. */
export function titleOf({ options, searches }: Design): string {
  const fleets = options.flatMap(({ change }) => (change.type === 'fleet' ? [change] : []));
  const range = fleets.length > 1 ? `${fleets[0].size} to ` : '';
  const parts = [
    ...options
      .slice(0, fleets.length)
      .slice(-1)
      .map(({ label }) => range + label),
    ...searches.map(labelOfSearch),
    ...options.slice(fleets.length).map(({ label }) => label),
  ];
  return parts.join('; ') || BASE_LABEL;
}

export function labelOfSearch({ type, count }: PlaceSearch): string {
  return type === 'bay' ? counted(count, 'more bay') : counted(count, 'wider stretch', 'wider stretches');
}
