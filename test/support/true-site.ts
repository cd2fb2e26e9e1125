// A site whose drivers are slower or quicker than its scenario says, and a shift on it.
import { samplesOf } from '../../src/analysis/learning/samples';
import { NoteTaker } from '../../src/analysis/report/note-taker';
import { recordOfDispatcher } from '../../src/analysis/report/record';
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { stopsOf } from '../../src/model/stops';
import { Random } from '../../src/model/random';
import { VEHICLE_KINDS } from '../../src/model/scenario';
import { searchAndOffer } from '../../src/simulation/dispatched';
import { parseDisturbances } from '../../src/simulation/disturbances';
import { equip } from '../../src/simulation/equip';
import { driveUntil, fleetFor } from '../../src/simulation/rehearsal';

/** Speeds and dwells are these multiples of the set ones. Quick drivers still keep the limits. */
export function trueSite(scenario, { speed = 1, dwell = 1 }) {
  const scaled = (row) => ({
    ...row,
    speedKph: speed * row.speedKph,
    loadedSpeedKph: speed * (row.loadedSpeedKph ?? row.speedKph),
  });
  const stops = [...scenario.trips, ...scenario.demands].flatMap((job) => stopsOf(job));
  const dwellsAt = (id) =>
    [...new Set(stops.filter(({ node }) => node === id).map(({ dwellSeconds }) => dwellSeconds))]
      .filter((setSeconds) => setSeconds > 0)
      .flatMap((setSeconds) =>
        VEHICLE_KINDS.map((kind) => ({ kind, setSeconds, seconds: Math.round(dwell * setSeconds) })),
      );
  return {
    ...scenario,
    nodes: scenario.nodes.map((node) => ({ ...node, measuredDwells: dwellsAt(node.id) })),
    segments: scenario.segments.map((segment) => ({
      ...segment,
      speedLimitKph: segment.speedLimitKph && Math.min(1, speed) * segment.speedLimitKph,
    })),
    vehicles: scenario.vehicles.map((vehicle) => ({
      ...scaled(vehicle),
      speedsByGradient: vehicle.speedsByGradient?.map(scaled),
    })),
  };
}

/** The dispatcher knows only `scenario`, and the drivers only `truth`. */
export function shiftOnSite(scenario, plan, options: any = {}) {
  const { truth = scenario, policy = 'repair', seed = 1, repairIterations = 0 } = options;
  const disturbances = parseDisturbances(options.disturbances ?? {}, scenario);
  const known = equip(scenario, disturbances);
  const dispatcher = Dispatcher.start(known, plan, { nowSeconds: 0, policy });
  const fleet = fleetFor(equip(truth, disturbances), dispatcher, { disturbances, seed });
  const random = new Random(seed);
  return {
    known,
    dispatcher,
    fleet,
    driveTo(seconds, hear: (changes: any) => unknown = () => undefined) {
      driveUntil(dispatcher, fleet, seconds, (changes) => {
        hear(changes);
        const offered = searchAndOffer(dispatcher, fleet.nowSeconds, random, repairIterations);
        if (offered) hear(offered);
        return offered;
      });
    },
    /** By the simulator's own records. */
    trueEndSeconds() {
      const isFree = (id) => scenario.activities.find((one) => one.id === id).startSeconds === undefined;
      return Math.max(
        ...fleet.driven().map(({ visits }) => visits.at(-1)!.arrive),
        ...[...fleet.foreman.done.values()].filter(({ id }) => isFree(id)).map((one) => one.endSeconds),
      );
    },
  };
}

/** A whole shift, with what can be learned from it. */
export function drivenShift(scenario, plan, options) {
  const { known, dispatcher, driveTo, trueEndSeconds } = shiftOnSite(scenario, plan, options);
  const notes = new NoteTaker(dispatcher);
  driveTo(10 * plan.makespanSeconds, (changes) => notes.hear(changes));
  if (!dispatcher.isFinished()) throw new Error(`The shift of seed ${options.seed} did not finish.`);
  const endSeconds = trueEndSeconds();
  const record = () => recordOfDispatcher(known, plan, dispatcher, notes.take(), endSeconds + 60);
  return { endSeconds, samples: () => samplesOf(record()) };
}
