// What simulated drivers say that they did, second by second. It shares no code with reports.
const FOR_TRAFFIC = ['oncoming', 'junction', 'following', 'full', 'alone', 'blocked', 'reserved'];
const USES = { driving: 'driving', dwelling: 'loading', stopped: 'brokenDown', betweenTrips: 'idle' };

export const NO_TIME = { driving: 0, loading: 0, queuing: 0, held: 0, brokenDown: 0, idle: 0, unseen: 0 };

/** Listens in on a fleet of ideal drivers from then on. `schedule` tells when each trip is due. */
export function keepTimeSheet(fleet, schedule) {
  const dueSeconds = new Map<string, number>(schedule.trips.map(({ id, visits }) => [id, visits[0].depart]));
  const vehicles = Object.fromEntries(fleet.problem.vehicles.map(({ id }) => [id, { ...NO_TIME }]));
  /** By `place: cause`, and by node. */
  const lost: Record<string, number> = {};
  const occupied: Record<string, Set<number>> = {};
  let second = 0;

  function note(id) {
    const [doing, orders, place] = [fleet.doingOf(id), fleet.ordersOf(id), fleet.placeOf(id)];
    const reason = orders?.hold?.reason;
    const isKeptBack =
      doing === 'betweenTrips' &&
      ![undefined, 'notDue', 'offDuty'].includes(reason) &&
      second >= (dueSeconds.get(orders.tripId) ?? 0);
    const waits = doing === 'waiting' || isKeptBack;
    vehicles[id][waits ? (FOR_TRAFFIC.includes(reason ?? 'following') ? 'queuing' : 'held') : USES[doing]]++;
    if (place?.node && doing !== 'betweenTrips') (occupied[place.node] ??= new Set()).add(second);
    if (!waits && doing !== 'stopped') return;
    const key = `${place?.node ?? `${place?.from} → ${place?.to}`}: ${waits ? reason : 'stopped'}`;
    lost[key] = (lost[key] ?? 0) + 1;
  }

  function catchUp(untilSeconds) {
    const { nowSeconds } = fleet;
    for (; second < untilSeconds; second++) {
      fleet.nowSeconds = second;
      Object.keys(vehicles).forEach(note);
    }
    fleet.nowSeconds = nowSeconds;
  }

  // Drivers change only in these two.
  const [advanceTo, instruct] = [fleet.advanceTo.bind(fleet), fleet.instruct.bind(fleet)];
  fleet.advanceTo = (seconds) => (catchUp(seconds), advanceTo(seconds));
  fleet.instruct = (orders) => (catchUp(fleet.nowSeconds), instruct(orders));
  return { vehicles, lost, occupied, catchUp };
}

/** A report's vehicles in the form of a time sheet's. */
export const timesOf = (vehicles) =>
  Object.fromEntries(
    vehicles.map((row) => [
      row.vehicleId,
      Object.fromEntries(Object.keys(NO_TIME).map((use) => [use, row[`${use}Seconds`]])),
    ]),
  );

export const lostOf = (losses) =>
  Object.fromEntries(
    losses.map(({ from, node, cause, seconds }) => [
      `${from ? `${from} → ` : ''}${node}: ${cause.includes('_') || cause === cause.toUpperCase() ? camelCase(cause) : cause}`,
      seconds,
    ]),
  );

export const camelCase = (name) => name.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());
