import { Dispatcher } from '../../../src/dispatch/dispatcher';
import { startTestServer } from '../../support/server';
import { smallSiteDocument } from '../../support/small-site';
import { driveThrough } from './support';

test('a large shift is started off the event loop, and so is a small one that takes over from it', async () => {
  const server = await startTestServer();
  // Only the start is of interest.
  await server.deps.shiftRunners.stop();
  const [trip] = smallSiteDocument().trips;
  const trips = Array.from({ length: 560 }, (_, at) => ({ ...trip, id: `A/${at}` }));
  const { scenarioId, networkId } = await server.importScenario(smallSiteDocument({ trips }));
  const scheduleId = await server.storeSchedule(scenarioId, {
    trips: trips.map(({ id }, at) => driveThrough(id, 400 * at)),
  });
  const startsHere = jest.spyOn(Dispatcher, 'start');

  const startsAt = new Date(Date.now() - 1000).toISOString();
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId, startsAt },
    'shift { id status startsAt }',
  );
  expect(shift).toMatchObject({ status: 'ACTIVE', startsAt });
  expect((await server.deps.telemetry.networks.get(networkId)).activeShiftId).toBe(shift.id);

  const small = await server.storeSchedule(scenarioId, { trips: [driveThrough('A/0', 0)] });
  const refused = await server.attempt('startNextShift', { shiftId: shift.id, scheduleId: small });
  expect(refused.userErrors).toMatchObject([{ code: 'SHIFT_ACTIVE', path: ['scheduleId'] }]);
  expect(startsHere).not.toHaveBeenCalled();
});
