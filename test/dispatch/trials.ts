// Each trial takes a seed, and gives what went wrong.
import { outcomeOf } from '../../src/simulation/outcome';
import { Drivers, driveUntil } from '../../src/simulation/rehearsal';
import { Trial } from './trial';
import { workShift } from './work-shift';

const COMMANDS_END_SECONDS = 2000;

function withCommands(trial, between = () => {}, commandOf = () => trial.randomCommand()) {
  trial.run({
    untilSeconds: COMMANDS_END_SECONDS,
    between() {
      if (trial.random.chance(0.02)) trial.command(commandOf());
      between();
    },
  });
  for (const command of trial.undoings()) trial.command(command);
  trial.run({ between });
  return trial.verdict();
}

/** Vehicles in closed zones, and work that began before what it comes after was over. */
const breachesOf = (trial) => outcomeOf(trial.planned, trial.drivers).breaches;

export const TRIALS = {
  'permissions only grow while nothing is disrupted, across restarts too'(seed) {
    const trial = new Trial(seed, { stops: false });
    trial.isUndisturbed = true;
    trial.run({ between: () => trial.random.chance(0.02) && trial.restart() });
    return trial.verdict();
  },

  'nobody meets or locks up, whatever a controller does': (seed) => withCommands(new Trial(seed)),

  'nor with restarts among the commands'(seed) {
    const trial = new Trial(seed);
    return withCommands(trial, () => trial.random.chance(0.03) && trial.restart());
  },

  'nor when most fixes are lost, and some come twice'(seed) {
    const trial = new Trial(seed);
    const isAtStop = ({ place }) =>
      place.node && ['portal', 'site'].includes(trial.network.node(place.node).kind);
    trial.distort = (fixes) =>
      fixes
        .filter((fix) => isAtStop(fix) || trial.random.chance(0.15))
        .flatMap((fix) => (trial.random.chance(0.2) ? [fix, fix] : [fix]));
    trial.run();
    return trial.verdict();
  },

  'nor when fixes are up to a metre out, and sometimes face backwards'(seed) {
    const trial = new Trial(seed);
    trial.distort = (fixes) =>
      fixes.map((fix) => {
        const { from, to, offsetMeters } = fix.place;
        if (!from) return fix;
        const { lengthMeters } = trial.network.segmentBetween(from, to);
        const noisy = Math.min(lengthMeters, Math.max(0, offsetMeters + 2 * trial.random.next() - 1));
        const isMidway = offsetMeters > 50 && offsetMeters < lengthMeters - 50;
        const flips = isMidway && trial.scenario.rules.timeStepSeconds <= 5 && trial.random.chance(0.05);
        return {
          ...fix,
          place: flips
            ? { from: to, to: from, offsetMeters: lengthMeters - noisy }
            : { from, to, offsetMeters: noisy },
        };
      });
    trial.run();
    return trial.verdict();
  },

  'a day of stops, blasts and breaks keeps its order of work and its zones, across restarts too'(seed) {
    const trial = new Trial(seed, { shiftOf: workShift });
    trial.run({ between: () => trial.random.chance(0.01) && trial.restart() });
    return [...trial.verdict(), ...breachesOf(trial).map(({ message }) => message)];
  },

  'on such a day nobody meets or locks up, whatever is recalled, evacuated, added or closed'(seed) {
    const trial = new Trial(seed, { shiftOf: workShift });
    const { random } = trial;
    const commandOf = () => (random.chance(0.7) ? trial.randomChangeOfWork() : trial.randomCommand());
    return withCommands(trial, () => random.chance(0.02) && trial.restart(), commandOf);
  },

  'whatever is placed, cleared, guided or reported, all work is done once the roads are cleared'(seed) {
    const trial = new Trial(seed, { shiftOf: workShift, stops: false });
    const { random, scenario } = trial;
    const ids = [...scenario.vehicles.map(({ id }) => id), 'pickup', 'loader'];
    trial.run({ untilSeconds: random.below(600) });
    for (let count = 0; count < 15; count++) {
      const { from, to, lengthMeters } = random.pick(scenario.segments);
      const offsetMeters = random.next() * lengthMeters;
      const place = random.pick([
        { node: from },
        { node: to },
        { from, to, offsetMeters },
        { from: to, to: from, offsetMeters },
      ]);
      const vehicleId = random.pick(ids);
      const fix = { vehicleId, atSeconds: (trial.seconds += 5), place, byHand: random.chance(0.3) };
      const type = random.pick(['placeVehicle', 'confirmStopped', 'clearVehicle', 'guideVehicle', 'recall']);
      if (random.chance(0.5)) trial.take(trial.dispatcher.report([fix], trial.seconds));
      else
        trial.command(
          random.chance(0.7)
            ? { type, vehicleId, place, to: random.pick([to, undefined]) }
            : trial.randomChangeOfWork(),
        );
      if (random.chance(0.3)) trial.restart();
    }
    for (const command of [
      ...trial.undoings(),
      ...ids.map((vehicleId) => ({ type: 'clearVehicle', vehicleId })),
    ])
      trial.command(command);
    trial.restart();
    const { dispatcher, seconds } = trial;
    const fleet = { ...scenario, vehicles: dispatcher.savePlan().vehicles };
    driveUntil(dispatcher, new Drivers(fleet, { nowSeconds: seconds }), 60_000);
    // Those places were made up, so the conflicts that came of them are nobody's fault.
    return [
      ...trial.problems.filter((problem) => !problem.includes('a revision expects')),
      ...dispatcher.unfinishedTripIds().map((id) => `${id} is not finished`),
    ];
  },

  'vehicles that are reported anywhere at all each end their trips, or wait with a reason'(seed) {
    const trial = new Trial(seed, { stops: false });
    const { random, scenario } = trial;
    const report = (vehicleId, place) => {
      trial.seconds += 20;
      trial.dispatcher.report([{ vehicleId, atSeconds: trial.seconds, place }], trial.seconds);
    };
    for (let count = 0; count < 12; count++) {
      const { from, to, lengthMeters } = random.pick(scenario.segments);
      const offsetMeters = random.next() * lengthMeters;
      report(
        random.pick(scenario.vehicles).id,
        random.pick([
          { node: from },
          { from, to, offsetMeters },
          { from: to, to: from, offsetMeters },
          'offNetwork',
        ]),
      );
    }
    // From here on each vehicle is found at the end of its permission.
    for (
      let round = 0;
      round < 2000 && trial.dispatcher.unfinishedTripIds().length > trial.dispatcher.waitingTrips().length;
      round++
    ) {
      for (const { vehicleId } of trial.dispatcher.instructions()) {
        const { route, mayLeave, mayReach } = trial.dispatcher.instruction(vehicleId) ?? {};
        if (!route) continue;
        const state = trial.dispatcher.vehicles().find((one) => one.vehicleId === vehicleId);
        const index = state.routeIndex ?? 0;
        const [from, to] = route.slice(index, index + 2);
        const stopLine = () => ({
          from,
          to,
          offsetMeters: trial.network.segmentBetween(from, to).lengthMeters,
        });
        const isOnSegment = state.place?.offsetMeters > 0;
        report(
          vehicleId,
          mayLeave < index ? { node: from } : isOnSegment && mayReach > index ? { node: to } : stopLine(),
        );
      }
    }
    const waiting = new Set(
      trial.dispatcher
        .waitingTrips()
        .filter(({ reason }) => !reason.includes('undefined'))
        .map(({ tripId }) => tripId),
    );
    return trial.dispatcher
      .unfinishedTripIds()
      .filter((id) => !waiting.has(id))
      .map((id) => `${id} neither ends nor waits`);
  },
};
