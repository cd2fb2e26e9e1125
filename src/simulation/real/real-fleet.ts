// Vehicles as they truly are, kept apart from what dispatch hears of them. That goes through the server's own matching.
import type { Report } from '../../dispatch/inputs';
import type { Place } from '../../model/place';
import { Random } from '../../model/random';
import type { Scenario, Vehicle } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { Atlas } from '../../tracking/atlas';
import { Evidence, type Dispatching } from '../../tracking/evidence';
import type { HeardFix } from '../../tracking/fix';
import { NO_DISTURBANCES } from '../disturbances';
import { leadersFirst, SimulatedFleet, type FleetOptions } from '../fleet';
import type { Orders } from '../orders';
import { tag, tapper, tracker, type SimulatedDevice } from './devices';
import { isInTouch, RadioLink } from './link';
import { Meetings } from './meetings';
import { straysOf } from './strays';
import { Truck } from './truck';

/** Trackers are on, and are heard, for this long before the first driver is told anything. */
const WARM_UP_SECONDS = 20;
/** How long a driver waits before asking for the same thing again. */
const ASK_AGAIN_SECONDS = 15;

/** A driver who has waited in the yard for this long switches off, until told to leave. */
const SWITCH_OFF_SECONDS = 600;

interface Cab {
  truck: Truck;
  device: SimulatedDevice;
  link: RadioLink;
  kind: 'tracker' | 'tag' | 'tapper';
  askedSeconds: number;
  /** When it was last underground, or could leave the yard. */
  busySeconds: number;
  /** For a stray that has yet to be given a way out. */
  asksSeconds?: number;
}

export class RealFleet extends SimulatedFleet<Truck> {
  readonly meetings: Meetings;
  private readonly cabs = new Map<string, Cab>();
  private readonly trucks: Truck[];
  private readonly evidence?: Evidence;
  /** The last whole second that was driven. */
  private drivenSeconds: number;
  private readonly startSeconds: number;
  private toldSeconds = -Infinity;

  constructor(
    scenario: Scenario,
    private readonly dispatcher: Dispatching | undefined,
    options: FleetOptions,
  ) {
    super(scenario, options);
    const { disturbances = NO_DISTURBANCES, seed = 1, resume } = options;
    const { readers, tappingShare = 0, clockSkewSeconds = 0 } = disturbances;
    const atlas = new Atlas(scenario);
    this.meetings = new Meetings(this.problem.network);
    this.evidence = dispatcher && new Evidence(atlas, dispatcher);
    this.startSeconds = Math.ceil(this.nowSeconds);
    this.drivenSeconds = this.startSeconds - WARM_UP_SECONDS;

    const addCab = (vehicle: Vehicle, mayTap: boolean): Cab => {
      const random = Random.labelled(seed, 'cab', vehicle.id);
      const kind =
        random.chance(tappingShare) && mayTap ? 'tapper' : readers === undefined ? 'tracker' : 'tag';
      const device =
        kind === 'tapper'
          ? tapper(disturbances, random)
          : kind === 'tag'
            ? tag(atlas)
            : tracker(atlas, disturbances, random);
      const skewMs = kind === 'tracker' ? Math.round(1000 * clockSkewSeconds * (2 * random.next() - 1)) : 0;
      const link = new RadioLink(
        atlas,
        dispatcher ? disturbances : NO_DISTURBANCES,
        Random.labelled(seed, 'link', vehicle.id),
        skewMs,
      );
      const cab: Cab = {
        truck: new Truck(vehicle, this, this.startSeconds),
        device,
        link,
        kind,
        askedSeconds: -Infinity,
        busySeconds: this.startSeconds,
      };
      this.cabs.set(vehicle.id, cab);
      return cab;
    };
    for (const vehicle of scenario.vehicles) addCab(vehicle, true);
    // With no dispatcher, nobody could give a stray its way out.
    for (const { vehicle, place, asksSeconds } of dispatcher ? straysOf(atlas, disturbances, seed) : []) {
      const cab = addCab(vehicle, false);
      const isKnown = resume?.some((state) => state.vehicleId === vehicle.id && state.place);
      if (isKnown || this.nowSeconds < asksSeconds) cab.asksSeconds = asksSeconds;
      if (isKnown || cab.asksSeconds === undefined) continue;
      cab.truck.putAt(place);
      // No reader sees it, so it is there on a person's word.
      if (cab.kind === 'tag') this.requests.push({ type: 'placeVehicle', vehicleId: vehicle.id, place });
    }
    for (const { vehicleId, place } of leadersFirst(resume ?? dispatcher?.vehicles()))
      if (place) this.cabs.get(vehicleId)?.truck.putAt(place);
    this.trucks = [...this.cabs.values()].map(({ truck }) => truck);
  }

  instruct(orders: Orders): void {
    const cab = this.cabs.get(orders.vehicleId);
    this.toldSeconds = this.nowSeconds;
    // A server has heard where vehicles are before it sends its first instructions.
    if (this.nowSeconds <= this.startSeconds && this.drivenSeconds <= this.startSeconds) cab?.link.clear();
    if (this.dispatcher) cab?.link.send(orders, this.nowSeconds);
    else cab?.truck.hear(orders, this.nowSeconds);
  }

  override get isHeard(): boolean {
    return this.drivenSeconds >= this.startSeconds;
  }

  hasOrders(vehicleId: string): boolean {
    return this.cabs.get(vehicleId)?.truck.orders !== undefined;
  }

  placeOf(vehicleId: string): Place | undefined {
    return this.cabs.get(vehicleId)?.truck.place;
  }

  nextMoveSeconds(): number {
    const isBusy =
      (!this.dispatcher && this.toldSeconds >= this.nowSeconds - 1) ||
      this.trucks.some((truck) => truck.isBusy(this.nowSeconds));
    return isBusy ? this.nextSeconds() : Infinity;
  }

  nextSeconds(): number {
    return Math.max(this.startSeconds, this.drivenSeconds + 1);
  }

  advanceTo(seconds: number): Report[] {
    const reports: Report[] = [];
    while (this.drivenSeconds + 1 <= seconds) {
      const nowSeconds = ++this.drivenSeconds;
      if (nowSeconds > this.startSeconds) this.drive(nowSeconds);
      if (this.evidence) reports.push(...this.sense(this.evidence, nowSeconds));
    }
    this.nowSeconds = Math.max(this.nowSeconds, seconds);
    return reports;
  }

  driven(): Movement[] {
    return this.trucks.flatMap(({ driven }) => driven);
  }

  private drive(nowSeconds: number): void {
    for (const cab of this.cabs.values()) {
      const { truck, link } = cab;
      const hasLink = isInTouch(this.problem.network, truck);
      const orders = hasLink && link.isBusy ? link.receive(nowSeconds - 1) : undefined;
      if (orders) truck.hear(orders, nowSeconds - 1);
      truck.drive(nowSeconds);
      if (hasLink && nowSeconds - cab.askedSeconds >= ASK_AGAIN_SECONDS) this.ask(cab, nowSeconds);
    }
    this.meetings.look(this.trucks, nowSeconds);
  }

  private ask(cab: Cab, nowSeconds: number): void {
    const { truck, kind, asksSeconds = Infinity } = cab;
    const vehicleId = truck.vehicle.id;
    const isAtLimit = truck.arc ? !truck.mayReachNext : truck.index > (truck.orders?.mayLeave ?? Infinity);
    if (truck.orders) cab.asksSeconds = undefined;
    if (!truck.orders && nowSeconds >= asksSeconds) this.requests.push({ type: 'guideVehicle', vehicleId });
    else if (
      kind !== 'tracker' &&
      truck.orders?.mustConfirmStop &&
      !truck.isMoving &&
      (isAtLimit || truck.index < 0)
    )
      this.requests.push({ type: 'confirmStopped', vehicleId, place: truck.place });
    else return;
    cab.askedSeconds = nowSeconds;
  }

  private sense(evidence: Evidence, nowSeconds: number): Report[] {
    const { network } = this.problem;
    const fixes: HeardFix[] = [];
    for (const cab of this.cabs.values()) {
      const { truck, device, link, kind } = cab;
      const vehicleId = truck.vehicle.id;
      const instruction = this.dispatcher?.instruction(vehicleId);
      if (instruction && truck.node === undefined) truck.putAt({ node: instruction.route[0] });
      const isOutside =
        !truck.arc && (truck.node === undefined || network.node(truck.node).kind === 'portal');
      if (!isOutside || (instruction && instruction.mayLeave >= 0)) cab.busySeconds = nowSeconds;
      const isOn = !isOutside || (instruction && nowSeconds - cab.busySeconds < SWITCH_OFF_SECONDS);
      if (isOn) link.store(device(truck, nowSeconds), nowSeconds);
      // Readers are wired, so holes don't touch them.
      if (kind === 'tag' || isInTouch(network, truck))
        link.forward(vehicleId, nowSeconds, instruction?.route, fixes);
    }
    return evidence.weigh(fixes, nowSeconds).concat(evidence.due(nowSeconds));
  }
}
