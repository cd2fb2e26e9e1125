// A random shift, driven second by second, with what the dispatcher promises checked after every input.
import { isDeepStrictEqual } from 'node:util';
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { InputError } from '../../src/model/fault';
import { findConflicts } from '../../src/model/find-conflicts';
import { Network } from '../../src/model/network';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { holdsAt } from '../../src/model/restriction';
import { searchAndOffer } from '../../src/simulation/dispatched';
import { Drivers } from '../../src/simulation/drivers';

import { randomShift } from '../simulation/random-shift';

const stored = (value) => JSON.parse(JSON.stringify(value));
const permissionOf = ({ tripId, route, mayLeave, mayReach }) =>
  JSON.stringify({ tripId, route, mayLeave, mayReach });

/** All of a saved shift but what the next fix or a restart gives again. */
const lastingOf = ({ plan: { directions, journeys, vehicles: fleet }, vehicles }) => ({
  directions,
  fleet,
  journeys: journeys.map((journey) => ({ ...journey, provenSeconds: undefined })),
  vehicles: vehicles.map(({ facts, tripIds, progress }) => ({
    ...{ tripIds, progress, ...facts },
    ...{ place: Boolean(facts.place), still: undefined, lastFixSeconds: undefined },
  })),
});

export class Trial {
  readonly problems: string[] = [];
  readonly random;
  readonly scenario;
  readonly planned;
  readonly network;
  readonly drivers;
  dispatcher: Dispatcher;
  seconds = 0;
  /** What the dispatcher hears of the drivers' fixes. */
  distort = (fixes) => fixes;
  /** While this is set, permissions may only grow. */
  isUndisturbed = false;
  /** Moves of each search for a better order. */
  iterations = 10;
  private plan;
  private readonly vehicles = new Map();
  private readonly told = new Map();

  constructor(seed, { stops = true, shiftOf = randomShift as any } = {}) {
    const { scenario, plan, disturbances } = shiftOf(seed);
    this.planned = plan;
    const events = disturbances.events.filter(({ type }) => stops && type === 'stop');
    this.random = Random.labelled(seed, 'trial');
    this.scenario = scenario;
    this.network = new Network(scenario);
    this.drivers = new Drivers(scenario, { disturbances: { ...disturbances, events }, seed });
    this.dispatcher = Dispatcher.start(scenario, plan, { nowSeconds: 0 });
    const ids = scenario.vehicles.map(({ id }) => id);
    this.take({
      planChanged: true,
      vehiclesToSave: ids,
      instructions: ids,
      revision: this.dispatcher.revision(),
    });
  }

  /** Drives to the next moment when anything happens. */
  step() {
    const command = this.drivers.foreman.nextCommand(this.dispatcher.activitiesInHand(), this.seconds);
    if (command) return this.take(this.dispatcher.command(command, this.seconds));
    this.seconds = Math.min(
      this.drivers.nextSeconds(),
      Math.max(this.seconds, Math.min(this.dispatcher.nextTickSeconds(), this.drivers.foreman.nextSeconds)),
    );
    this.take(this.dispatcher.report(this.distort(this.drivers.advanceTo(this.seconds)), this.seconds));
    this.take(searchAndOffer(this.dispatcher, this.seconds, this.random, this.iterations));
  }

  run({ untilSeconds = 60_000, between = () => {} } = {}) {
    while (!this.dispatcher.isFinished() && this.seconds < untilSeconds) {
      this.step();
      between();
    }
  }

  /** Whether the command was accepted. */
  command(command) {
    try {
      this.take(this.dispatcher.command(command, this.seconds));
      this.checkSaved();
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Goes on from only what the changes said to store. */
  restart() {
    const before = this.dispatcher;
    const saved = {
      plan: this.plan,
      vehicles: [...this.vehicles.values()],
      revision: before.revision(),
      schedule: before.schedule(),
    };
    this.checkSaved();
    this.dispatcher = Dispatcher.restore(this.scenario, stored(saved), this.seconds);
    for (const instruction of before.instructions().filter(({ mayLeave }) => mayLeave >= 0)) {
      const after = this.dispatcher.instruction(instruction.vehicleId);
      this.check(
        after && permissionOf(after) === permissionOf(instruction),
        `${instruction.vehicleId} lost its permission in a restart`,
      );
    }
  }

  randomCommand() {
    const { random, scenario } = this;
    const { from, to } = random.pick(scenario.segments);
    const untilSeconds = random.chance(0.5) ? this.seconds + random.between(10, 500) : undefined;
    const vehicleId = random.pick(scenario.vehicles).id;
    const trip = {
      id: `extra ${this.seconds}`,
      vehicle: vehicleId,
      site: random.pick(scenario.nodes).id,
      dwellSeconds: random.pick([0, 40]),
    };
    return random.pick([
      ...['close', 'close', 'narrow', 'narrow'].map((type) => ({ type, from, to, untilSeconds })),
      { type: 'limitSpeed', from, to, untilSeconds, speedLimitKph: 6 },
      ...['hold', 'takeOutOfService'].map((type) => ({ type, vehicleId })),
      { type: 'addTrip', trip },
      { type: 'cancelTrip', tripId: random.pick(this.dispatcher.trips())?.id ?? '' },
      { type: 'stopAll' },
      ...this.undoings(),
    ]);
  }

  randomChangeOfWork() {
    const { random, scenario, dispatcher } = this;
    const vehicleId = random.pick(scenario.vehicles).id;
    const site = random.pick(scenario.nodes.filter(({ kind }) => kind === 'site')).id;
    const { id: demandId = '', quantity = 0 } = random.pick(dispatcher.demands()) ?? {};
    const { from, to } = random.pick(scenario.segments);
    return random.pick([
      { type: 'recall', vehicleId },
      { type: 'recall', vehicleId },
      { type: 'evacuate' },
      { type: 'evacuate', zone: [{ from, to }] },
      { type: 'call', site, dwellSeconds: 30 },
      { type: 'addDemand', demand: { id: `heap ${this.seconds}`, site, quantity: 10, dwellSeconds: 20 } },
      { type: 'resizeDemand', demandId, quantity: random.pick([0.5, 1.5]) * quantity },
      { type: 'closeDemand', demandId },
      ...this.undoings(),
      ...this.undoings(),
    ]);
  }

  /** The commands that end all standing orders. */
  undoings() {
    const { dispatcher } = this;
    return [
      ...dispatcher
        .restrictions()
        .filter((one) => holdsAt(one, this.seconds))
        .map(({ from, to }) => ({ type: 'reopen', from, to })),
      ...dispatcher
        .vehicles()
        .filter(({ held }) => held)
        .map(({ vehicleId }) => ({ type: 'release', vehicleId })),
      ...dispatcher
        .vehicles()
        .filter(({ inService }) => !inService)
        .map(({ vehicleId }) => ({ type: 'returnToService', vehicleId })),
      ...(dispatcher.evacuation() ? [{ type: 'endEvacuation' }] : []),
      ...(dispatcher.isAllStopped() ? [{ type: 'resumeAll' }] : []),
    ];
  }

  /** Every problem so far, with conflicts in what was driven and trips that are not done. */
  verdict() {
    const driven = this.drivers.driven();
    const restrictions = this.dispatcher.restrictions();
    const intoClosures = driven.flatMap(({ id, visits }) =>
      visits.slice(1).flatMap(({ node }, at) => {
        const segment = this.network.segmentBetween(visits[at].node, node);
        const { depart } = visits[at];
        const isClosed = (one) =>
          one.type === 'close' &&
          depart > one.sinceSeconds &&
          holdsAt(one, depart) &&
          this.network.segmentBetween(one.from, one.to) === segment;
        return restrictions.some(isClosed) ? [`${id} drove into a closure at ${depart}`] : [];
      }),
    );
    return [
      ...this.problems,
      ...intoClosures,
      ...this.conflictsOf(driven).map((conflict) => `driven: ${JSON.stringify(conflict)}`),
      ...this.dispatcher.unfinishedTripIds().map((id) => `${id} is not finished`),
    ];
  }

  /** A narrowing that began just after a vehicle entered is no conflict of that vehicle's. */
  conflictsOf(trips) {
    const restrictions = this.dispatcher
      .restrictions()
      .map((one) => ({ ...one, sinceSeconds: one.sinceSeconds + 0.5 }));
    return findConflicts(compile(this.scenario, restrictions), trips);
  }

  take(changes) {
    if (!changes) return;
    if (changes.planChanged) this.plan = stored(this.dispatcher.savePlan());
    for (const id of changes.vehiclesToSave) this.vehicles.set(id, stored(this.dispatcher.saveVehicle(id)));
    for (const id of changes.instructions) {
      const instruction = this.dispatcher.instruction(id);
      if (!instruction) continue;
      this.checkInstruction(instruction, this.told.get(id));
      this.told.set(id, instruction);
      this.drivers.instruct(instruction);
    }
    if (!changes.revision) return;
    const [ahead] = this.conflictsOf(this.dispatcher.schedule().trips).filter(
      ({ atSeconds }) => atSeconds > this.seconds + this.scenario.rules.timeStepSeconds,
    );
    this.check(!ahead, `a revision expects ${JSON.stringify(ahead)}`);
  }

  private checkSaved() {
    const { dispatcher, plan, vehicles } = this;
    const fresh = {
      plan: dispatcher.savePlan(),
      vehicles: [...vehicles.keys()].map((id) => dispatcher.saveVehicle(id)),
    };
    const isSaved = isDeepStrictEqual(
      lastingOf({ plan, vehicles: [...vehicles.values()] }),
      lastingOf(stored(fresh)),
    );
    this.check(isSaved, 'something changed and was not saved');
  }

  private checkInstruction({ vehicleId, tripId, route, mayLeave, mayReach, siteIndex }, before) {
    const standsAt =
      mayReach > Math.max(0, mayLeave) && mayReach < route.length - 1 && mayReach !== siteIndex;
    this.check(
      mayReach === mayLeave || mayReach === mayLeave + 1,
      `${vehicleId} may reach ${mayReach} and leave ${mayLeave}`,
    );
    if (!this.isUndisturbed) return;
    this.check(
      !standsAt || this.network.node(route[mayReach]).kind === 'bay',
      `${vehicleId} is to stand at ${route[mayReach]}`,
    );
    if (before?.tripId !== tripId) return;
    const keepsRoute = before.route.slice(0, before.mayLeave + 2).every((node, at) => node === route[at]);
    this.check(
      keepsRoute && mayLeave >= before.mayLeave && mayReach >= before.mayReach,
      `${vehicleId}'s permission shrank`,
    );
  }

  private check(holds, problem) {
    if (!holds && this.problems.length < 3) this.problems.push(`at ${this.seconds}: ${problem}`);
  }
}
