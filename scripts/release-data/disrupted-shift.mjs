// A shift left running at its worst moment: with a closure, a hold, a withdrawn permission and an alert.
import assert from 'node:assert/strict';
import { plannedNetwork } from './client.mjs';

const SCENARIO = {
  formatVersion: 1,
  name: 'A disrupted shift',
  rules: { junctionClearanceSeconds: 0, opposingClearanceSeconds: 0, followingGapSeconds: 0 },
  nodes: [
    { id: 'P', kind: 'portal', x: 0, y: 0 },
    { id: 'J', x: 5, y: 0 },
    { id: 'N', x: 10, y: 0 },
    { id: 'FACE', kind: 'site', capacity: 1, x: 15, y: 0 },
    { id: 'STORE', kind: 'site', x: 5, y: 5 },
  ],
  segments: [
    { from: 'P', to: 'J', lengthMeters: 5 },
    { from: 'J', to: 'N', lengthMeters: 5, lanes: 1 },
    { from: 'N', to: 'FACE', lengthMeters: 5, lanes: 1 },
    { from: 'J', to: 'STORE', lengthMeters: 5 },
  ],
  vehicles: [
    { id: 'A', speedKph: 18 },
    { id: 'B', speedKph: 18 },
    { id: 'C', kind: 'material', speedKph: 18, capacity: 2 },
    { id: 'D', kind: 'personnel', speedKph: 18 },
  ],
  trips: ['A', 'B'].map((id) => ({ id: `${id}/1`, vehicle: id, from: 'P', site: 'FACE', dwellSeconds: 1 })),
  demands: [
    {
      id: 'bolts',
      site: 'STORE',
      kind: 'material',
      quantity: 2,
      loadedLeg: 'outbound',
      earliestStartSeconds: 20,
    },
  ],
};
const CLOSED = { from: 'J', to: 'STORE' };

const queryFor = (shiftId) => `{
  shift(id: "${shiftId}") {
    status allStopped
    restrictions { kind from to sinceSeconds untilSeconds speedLimitKph }
    waitingTrips { tripId vehicleId }
    vehicles { vehicleId held inService tripId routeIndex place { node from to offsetMeters } }
    actions { nodes { kind actor reason } }
  }
}`;

export async function disruptedShift(client) {
  const { query, mutate, until } = client;
  const { networkId, deviceKey, schedule, startShift, drive } = await plannedNetwork(client, SCENARIO);
  const shiftId = await startShift();
  const act = (name, type, fields) => mutate(name, { shiftId, ...fields }, '', type);
  const [first, second] = schedule.trips
    .filter(({ vehicleId }) => vehicleId !== 'C')
    .toSorted((a, b) => a.visits[3].arrive - b.visits[3].arrive);
  const instructionsText = `{ shift(id: "${shiftId}") { vehicles { instruction { vehicleId mayLeave mayReach } } } }`;
  const instructionIn = ({ shift }) =>
    shift.vehicles.find(({ instruction }) => instruction?.vehicleId === first.vehicleId).instruction;

  await act('closeSegment', 'RestrictSegmentInput', { ...CLOSED, reason: 'Rock fall' });
  await act('limitSpeed', 'LimitSpeedInput', { from: 'P', to: 'J', speedLimitKph: 15 });
  await act('addTrip', 'AddTripInput', { vehicleId: 'D', tripId: 'visit', site: 'STORE' });
  await drive(shiftId, first, 2);
  const permitted = await until(
    instructionsText,
    (data) => instructionIn(data).mayReach > 2 && instructionIn(data),
  );
  await act('holdVehicle', 'VehicleActionInput', { vehicleId: first.vehicleId, reason: 'A flat tyre' });
  const withdrawn = instructionIn(await query(instructionsText));
  assert.ok(withdrawn.mayReach < permitted.mayReach, 'The hold should have withdrawn a permission.');
  const alert = await until(
    `{ shift(id: "${shiftId}") { openAlerts { id kind } } }`,
    ({ shift }) => shift.openAlerts[0],
  );
  await mutate('acknowledgeAlert', { alertId: alert.id });

  return {
    networkId,
    activeShiftId: shiftId,
    deviceKey,
    reachedIndexes: { [first.vehicleId]: 2, [second.vehicleId]: 0, C: 0, D: 0 },
    disruption: { closed: CLOSED, withdrawn, waitingVehicleId: second.vehicleId, alertId: alert.id },
    query: queryFor(shiftId),
    answer: await query(queryFor(shiftId)),
  };
}
