// What a shift has shown so far of how the rest of it will go. It is plain data, so another server can go on with it.
import type { DispatchPolicy } from '../../dispatch/inputs';
import { drawNormal, spreadFactor } from '../../model/problem/spread';
import { Random } from '../../model/random';
import { isAmong, type Disruption } from './disruptions';
import { Futures, type Fortune, type Paces } from './futures';
import { endSecondsOf } from './jobs';
import type { Prospect } from './prospect';
import { NO_TALLY, paceOf, withWork, type Tally } from './pace';
import { byKind, type WorkKind } from './work';

export interface Experience {
  atSeconds: number;
  seenUntilSeconds?: number;
  tallies: Record<WorkKind, Tally>;
  paces: Paces;
  /** The end that those paces then gave; absent if nobody knew it. */
  endSeconds?: number;
  /**
   * How far the end has moved in calm times, beyond what the pace explains. It holds all that the order of use leaves
   * out: the time that cautious sensors and slow drivers cost at each turn, and the time that repair wins back.
   */
  slip: { seconds: number; overSeconds: number };
  mishaps: { count: number; overSeconds: number };
  disruptions: Disruption[];
  calmFromSeconds: number;
}

/** Evidence counts half after this long. */
const HALF_LIFE_SECONDS = 3 * 3600;
/** Repair takes this long to settle after a disruption, and what it wins then says nothing of calm times. */
const SETTLING_SECONDS = 300;
const END_DRAWS = 8;

/**
 * The slip that is expected, as a share of the time that passes; its standard deviation between shifts; and how far the end
 * wanders in a second, as a standard deviation that grows with the root of the time.
 */
const SLIPS: Record<DispatchPolicy, { share: number; doubt: number; wander: number }> = {
  'keep-order': { share: 0, doubt: 0.018, wander: 0.5 },
  repair: { share: 0, doubt: 0.022, wander: 1.2 },
};
/**
 * Before a fixed time the end moves in jumps, as work just meets or misses it. A jump is no drift that will go on, so it is
 * left out of the slip, and the time left is in doubt by this share.
 */
const JUMP_DOUBTS: Record<DispatchPolicy, number> = { 'keep-order': 0.2, repair: 0.08 };
const SLIP_LIMITS = { least: -0.2, most: 0.5 };
/** One in so long is expected before the shift shows its own rate. Under repair, others go ahead for a part of it. */
const BREAKDOWNS = { everySeconds: 5 * 3600, seconds: 600, spread: 0.7, shareUnderRepair: 0.6 };

export function* updatedExperience(
  before: Experience | undefined,
  prospect: Prospect,
): Generator<void, Experience> {
  const { nowSeconds, disruptions, done, seenUntilSeconds } = prospect;
  const passedSeconds = Math.max(0, nowSeconds - (before?.atSeconds ?? nowSeconds));
  const kept = 0.5 ** (passedSeconds / HALF_LIFE_SECONDS);
  const tallies = byKind((kind) =>
    withWork(
      before?.tallies[kind] ?? NO_TALLY,
      done.filter((one) => one.kind === kind),
      kept,
    ),
  );
  const paces = byKind((kind) => paceOf(kind, tallies[kind]));
  const endSeconds = yield* meanEndSeconds(prospect, paces);
  const experience: Experience = {
    ...{ atSeconds: nowSeconds, seenUntilSeconds, tallies, paces, endSeconds, disruptions },
    slip: {
      seconds: kept * (before?.slip.seconds ?? 0),
      overSeconds: kept * (before?.slip.overSeconds ?? 0),
    },
    mishaps: { count: 0, overSeconds: 0, ...before?.mishaps },
    calmFromSeconds: before?.calmFromSeconds ?? nowSeconds,
  };
  if (!before) return experience;

  const begun = disruptions.filter((one) => !isAmong(before.disruptions, one));
  if (
    begun.length > 0 ||
    disruptions.length < before.disruptions.length ||
    disruptions.some(({ userId }) => userId)
  )
    experience.calmFromSeconds = nowSeconds + SETTLING_SECONDS;
  // A breakdown brings others to a stand, and a closure takes several segments.
  if (begun.some(({ isMishap }) => isMishap))
    experience.mishaps.count += Number(nowSeconds > before.calmFromSeconds);
  if (!prospect.isBusy) return experience;
  experience.mishaps.overSeconds += passedSeconds;
  if (
    !prospect.hasFixedTimesAhead &&
    before.atSeconds >= experience.calmFromSeconds &&
    before.endSeconds !== undefined &&
    endSeconds !== undefined
  ) {
    experience.slip.seconds += (yield* meanEndSeconds(prospect, before.paces))! - before.endSeconds;
    experience.slip.overSeconds += passedSeconds;
  }
  return experience;
}

function* meanEndSeconds(prospect: Prospect, paces: Paces): Generator<void, number | undefined> {
  const whole = prospect.jobs.at(0);
  if (whole?.kind !== 'shift' || whole.blockedBy !== undefined) return undefined;
  const [futures, random] = [new Futures(prospect, paces), new Random(0)];
  const fortune = { ratios: byKind((kind) => paces[kind].ratio), breakdownSeconds: [] };
  let sum = 0;
  for (let draw = 0; draw < END_DRAWS; draw++) {
    yield;
    const times = futures.draw(fortune, random);
    sum += endSecondsOf(whole, (step) => times[step]);
  }
  return sum / END_DRAWS;
}

/** `leftSeconds` is how long the shift has still to run. */
export function drawFortune(
  { paces, slip, mishaps }: Experience,
  { policy, hasFixedTimesAhead }: Prospect,
  leftSeconds: number,
  random: Random,
): Fortune {
  const { share, doubt, wander } = SLIPS[policy];
  // The guess weighs as much as this much calm time.
  const guessSeconds = (wander / doubt) ** 2;
  const expected = (slip.seconds + share * guessSeconds) / (slip.overSeconds + guessSeconds);
  const deviation = wander * Math.sqrt(1 / (slip.overSeconds + guessSeconds) + 1 / leftSeconds);
  const jumps = hasFixedTimesAhead ? JUMP_DOUBTS[policy] : 0;
  const drawn = expected + Math.hypot(deviation, jumps) * drawNormal(random);
  const stretch = 1 / (1 - Math.min(SLIP_LIMITS.most, Math.max(SLIP_LIMITS.least, drawn)));

  // A slow day is slow in everything, in part.
  const common = drawNormal(random);
  const ratios = byKind((kind) => {
    const normal = (common + drawNormal(random)) / Math.SQRT2;
    return stretch * paces[kind].ratio * spreadFactor(paces[kind].doubt, normal);
  });

  const apartSeconds = (BREAKDOWNS.everySeconds + mishaps.overSeconds) / (1 + mishaps.count);
  const meanSeconds = BREAKDOWNS.seconds * (policy === 'repair' ? BREAKDOWNS.shareUnderRepair : 1);
  const breakdownSeconds = [];
  for (let seconds = 0; (seconds -= apartSeconds * Math.log(1 - random.next())) < leftSeconds;)
    breakdownSeconds.push(meanSeconds * spreadFactor(BREAKDOWNS.spread, drawNormal(random)));
  return { ratios, breakdownSeconds };
}
