import { Dispatcher } from '../../src/dispatch/dispatcher';
import { Network } from '../../src/model/network';
import { Random } from '../../src/model/random';
import { solve } from '../../src/planning/solve';
import { lightKeyOf, lightPlacesOf, Lights } from '../../src/services/shifts/lights';
import { connectMqtt, startOutsideBroker } from '../support/mqtt';
import { randomScenario } from '../support/random-scenario';
import { startTestServer } from '../support/server';
import { skipSeconds } from '../support/shift-driving';
import { shiftOn } from '../support/telemetry';
import { eventually } from '../support/wait';

/** Drivers know their routes, and heed only the lights. A light loses a fifth of its messages. */
function driveByLights(seed, { obeyLights = true } = {}) {
  const scenario = randomScenario(seed, {
    vehicles: 4,
    tripsEach: 2,
    rules: { holding: 'anywhere', opposingClearanceSeconds: 0 },
  });
  const network = new Network(scenario);
  const random = new Random(seed);
  const dispatcher = Dispatcher.start(scenario, solve(scenario, { iterations: 20 }).front[0], {
    nowSeconds: 0,
  });
  const lights = new Lights(network, 0);
  const greenUntil = new Map(lightPlacesOf(network).map((place) => [lightKeyOf(place), 0]));
  const drivers = scenario.vehicles.map(({ id, speedKph, loadedSpeedKph }) => ({
    id,
    speed: Math.min(speedKph, loadedSpeedKph) / 3.6,
    tripId: '',
    route: [] as string[],
    index: 0,
    meters: 0,
  }));
  const wayOf = (from, to) => {
    const place = network.blockPlace(network.segmentBetween(from, to)!);
    return place && { block: place.block, isForward: place.forwardFrom === from };
  };
  const countOpposed = (ways) =>
    ways.filter(
      (one) => one?.isForward && ways.some((other) => other?.block === one.block && !other.isForward),
    ).length;
  const counts = { overlaps: 0, meetings: 0, entries: 0 };

  for (let now = 1; now < 8000 && !dispatcher.isFinished(); now++) {
    const greens = new Map(
      lights
        .update(dispatcher.vehicles(), (id) => dispatcher.instruction(id), now)
        .map((green) => [lightKeyOf(green), green]),
    );
    for (const key of greenUntil.keys())
      if (random.chance(0.8)) greenUntil.set(key, greens.get(key)?.untilSeconds ?? 0);
    counts.overlaps += countOpposed(
      [...greenUntil]
        .filter(([, until]) => until > now)
        .map(([key]) => wayOf(...(JSON.parse(key) as [string, string]))),
    );
    const isRed = (node, toward) =>
      obeyLights && (greenUntil.get(lightKeyOf({ node, toward })) ?? Infinity) <= now;

    const fixes = drivers.flatMap((driver): any[] => {
      const instruction = dispatcher.instruction(driver.id);
      if (
        instruction &&
        driver.index >= driver.route.length - 1 &&
        instruction.tripId !== driver.tripId &&
        instruction.hold?.reason !== 'notDue'
      )
        Object.assign(driver, { tripId: instruction.tripId, route: instruction.route, index: 0, meters: 0 });
      const [from, to, next] = driver.route.slice(driver.index);
      if (to === undefined) return [];
      if (driver.meters > 0 || !isRed(from, to)) {
        counts.entries += Number(
          driver.meters === 0 && greenUntil.has(lightKeyOf({ node: from, toward: to })),
        );
        const { lengthMeters } = network.segmentBetween(from, to)!;
        driver.meters = Math.min(lengthMeters, driver.meters + driver.speed);
        // At a plain node there is no room to stand, so it waits at the stop line, and then drives straight through.
        const isPlain = network.node(to).kind === 'plain' && next !== undefined;
        if (driver.meters === lengthMeters && !(isPlain && isRed(to, next))) {
          counts.entries += Number(isPlain && greenUntil.has(lightKeyOf({ node: to, toward: next })));
          Object.assign(driver, { index: driver.index + 1, meters: isPlain ? 1 : 0 });
        }
      }
      const [node, toward] = driver.route.slice(driver.index);
      return [
        {
          vehicleId: driver.id,
          atSeconds: now,
          place: driver.meters > 0 ? { from: node, to: toward, offsetMeters: driver.meters } : { node },
        },
      ];
    });
    counts.meetings += countOpposed(fixes.map(({ place }) => place.from && wayOf(place.from, place.to)));
    dispatcher.report(fixes, now);
  }
  return { ...counts, isFinished: dispatcher.isFinished() };
}

test('opposing greens never overlap, and drivers who see only lights never meet', () => {
  const runs = Array.from({ length: 10 }, (_, seed) => ({ seed, ...driveByLights(seed) }));
  expect(runs.filter(({ overlaps, meetings, isFinished }) => overlaps + meetings > 0 || !isFinished)).toEqual(
    [],
  );
  expect(runs.reduce((sum, { entries }) => sum + entries, 0)).toBeGreaterThan(10 * runs.length);
  expect([0, 1, 2].some((seed) => driveByLights(seed, { obeyLights: false }).meetings > 0)).toBe(true);
});

test('lights go out over a subscription and MQTT, are never retained, and all go red with a stop of all vehicles', async () => {
  const [server, broker] = await Promise.all([startTestServer(), startOutsideBroker()]);
  const { networkId, shiftId, fix, report } = await shiftOn(server, { agoSeconds: 30 });
  const device = await server.withRole('DEVICE', { networkId });
  const lamp = await connectMqtt(broker.url);
  await lamp.subscribeAsync(`adit/v1/${networkId}/lights/N/BAY`);
  const bridged = await startTestServer({
    databaseUrl: server.databaseUrl,
    mqttBridge: { url: broker.url, key: device.key },
  });
  const updates = device.subscribe(
    `subscription { lightsUpdated(networkId: "${networkId}") { node toward isGreen validForSeconds vehicleIds } }`,
  );
  expect(
    (await updates.until()).map(({ node, toward, isGreen }) => `${node} ${toward} ${isGreen}`).sort(),
  ).toEqual(['BAY FACE false', 'BAY N false', 'FACE BAY false', 'N BAY false']);

  await report([fix('A', 0, 'P'), fix('A', 20, 'J'), fix('A', 30, ['J', 'N', 50])]);
  skipSeconds(9);
  const [green] = await updates.until(([first]) => first.isGreen);
  expect(green).toMatchObject({ node: 'N', toward: 'BAY', vehicleIds: ['A'] });
  expect(green.validForSeconds).toBeLessThanOrEqual(5);
  await eventually(() => lamp.heard().filter(({ isGreen }) => isGreen).length > 1);

  await server.query(
    `mutation { stopAllVehicles(input: { shiftId: "${shiftId}" }) { userErrors { code } } }`,
  );
  await eventually(() => !lamp.heard().at(-1).isGreen && !updates.received.at(-1)[0].isGreen);
  const later = await connectMqtt(broker.url);
  await later.subscribeAsync([`adit/v1/${networkId}/lights/#`, `adit/v1/${networkId}/status`]);
  await eventually(() => later.heard('status').length > 0);
  expect(later.heard('BAY')).toEqual([]);
  await bridged.stop();
  await broker.stop();
});
