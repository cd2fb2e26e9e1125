// Obedient drivers that use only the API, on a clock that skips ahead. The server must be in the test's process.
const realNow = Date.now;
let skippedMs = 0;
afterEach(() => {
  skippedMs = 0;
  Date.now = realNow;
});

export function skipSeconds(seconds) {
  skippedMs += 1000 * seconds;
  Date.now = () => realNow() + skippedMs;
}

const STATE = `status vehicles { vehicleId place { node from to offsetMeters } instruction {
  tripId route reachedIndex mayLeave mayReach purpose stopLineMeters hold { reason waitsFor } stops { index node dwellSeconds leavesLoaded } } }`;

/** `shift` is what `shiftOn` gives. `until` drives until a state is enough, and gives that state.
 * `sense` turns each true place into the fix that is sent; with it, vehicles report every second, also with no trip. */
export function obedientDrivers(
  server,
  shift,
  { segments, vehicles },
  { tickSeconds = 20, sense }: any = {},
) {
  const lengthOf = (a, b) =>
    segments.find(({ from, to }) => [from, to].includes(a) && [from, to].includes(b)).lengthMeters;
  /** By vehicle: its trip, its last node, the metres since, and the time up to which it has driven or must stand. */
  const drivers = new Map<string, any>();
  const states: any[] = [];
  const truePlaces = new Map<string, any>();

  function* drive(
    vehicleId,
    place,
    { tripId, route, reachedIndex, mayLeave, mayReach, stops, stopLineMeters },
    fromMs,
    toMs,
  ) {
    const { speedKph = 15, loadedSpeedKph = speedKph } = vehicles.find(({ id }) => id === vehicleId) ?? {};
    const metersPerMs = Math.min(speedKph, loadedSpeedKph) / 3600;
    if (drivers.get(vehicleId)?.tripId !== tripId)
      drivers.set(vehicleId, {
        tripId,
        index: Math.max(0, reachedIndex),
        meters: place?.offsetMeters ?? 0,
        dwellsUntilMs: 0,
      });
    const driver = drivers.get(vehicleId);
    const isAtStop = () => stops.some(({ index }) => index === driver.index);
    const fix = (atMs) => {
      const [node, to] = route.slice(driver.index);
      const where = driver.meters > 0 ? { from: node, to, offsetMeters: driver.meters } : { node };
      return { vehicleId, at: new Date(atMs), ...where };
    };
    for (let atMs = fromMs; driver.index < route.length - 1;) {
      if (driver.meters === 0) {
        atMs = Math.max(atMs, isAtStop() ? driver.dwellsUntilMs : 0);
        if (atMs >= toMs || mayLeave < driver.index) break;
        yield fix(atMs);
      }
      const lengthMeters = lengthOf(route[driver.index], route[driver.index + 1]);
      const endMs = atMs + (lengthMeters - driver.meters) / metersPerMs;
      const limitMeters = lengthMeters - (mayReach > driver.index || !sense ? 0 : stopLineMeters);
      driver.meters = Math.min(limitMeters, driver.meters + (toMs - atMs) * metersPerMs);
      if (endMs >= toMs || mayReach <= driver.index) break;
      [driver.index, driver.meters, atMs] = [driver.index + 1, 0, endMs];
      driver.dwellsUntilMs =
        atMs + 1000 * (stops.find(({ index }) => index === driver.index)?.dwellSeconds ?? 0);
      yield fix(atMs);
    }
    yield fix(toMs);
  }

  async function until(isEnough: (state: any) => unknown = ({ status }) => status !== 'ACTIVE', more = '') {
    for (let tick = 0; tick < 400; tick++) {
      const state = await shift.read(`${STATE} ${more}`);
      states.push(state);
      if (isEnough(state)) return state;
      const fromMs = Date.now();
      skipSeconds(tickSeconds);
      const toMs = Date.now();
      const positions = state.vehicles.flatMap(({ vehicleId, place, instruction }) => {
        const driveOn = (...span: [number, number]) =>
          instruction ? [...drive(vehicleId, place, instruction, ...span)] : [];
        if (!sense) return driveOn(fromMs, toMs);
        return Array.from(
          { length: tickSeconds },
          (_, second) => toMs - 1000 * (tickSeconds - 1 - second),
        ).flatMap((atMs) => {
          const truth = driveOn(atMs - 1000, atMs).at(-1) ?? truePlaces.get(vehicleId);
          truePlaces.set(vehicleId, truth);
          return truth ? { vehicleId, at: new Date(atMs), ...sense(truth, atMs) } : [];
        });
      });
      await server.mutate('reportPositions', { networkId: shift.networkId, positions });
    }
    throw new Error(`It never came true: ${isEnough}\n${JSON.stringify(states.at(-1))}`);
  }
  return { until, states };
}

export const vehicleIn = ({ vehicles }, id) => vehicles.find(({ vehicleId }) => vehicleId === id);
