// A small, crowded site where a drive takes a second, so that a few minutes hold many chances to meet.
const DRIFTS = [1, 2, 3];
const VEHICLES_PER_DRIFT = 3;
const SPEED_KPH = 72;
const LENGTH_METERS = 20;

/** A two-lane trunk from the portal, and single-lane drifts, each with a bay before its face. */
export function siteDocument(name, tripsPerVehicle) {
  const road = (from, to, lanes) => ({ from, to, lanes, lengthMeters: LENGTH_METERS });
  const vehicles = Array.from({ length: DRIFTS.length * VEHICLES_PER_DRIFT }, (_, at) => ({
    id: `T${at + 1}`,
    speedKph: SPEED_KPH,
  }));
  return {
    formatVersion: 1,
    name,
    rules: { junctionClearanceSeconds: 1, opposingClearanceSeconds: 1, followingGapSeconds: 1 },
    nodes: [
      { id: 'PORTAL', kind: 'portal' },
      ...DRIFTS.flatMap((drift) => [
        { id: `J${drift}` },
        { id: `M${drift}` },
        { id: `BAY${drift}`, kind: 'bay' },
        { id: `FACE${drift}`, kind: 'site', capacity: 1 },
      ]),
    ],
    segments: DRIFTS.flatMap((drift) => [
      road(drift === 1 ? 'PORTAL' : `J${drift - 1}`, `J${drift}`, 2),
      road(`J${drift}`, `M${drift}`, 1),
      road(`M${drift}`, `BAY${drift}`, 1),
      road(`BAY${drift}`, `FACE${drift}`, 1),
    ]),
    vehicles,
    trips: vehicles.flatMap(({ id }, at) =>
      Array.from({ length: tripsPerVehicle }, (_, trip) => ({
        id: `${id}/${trip + 1}`,
        vehicle: id,
        from: 'PORTAL',
        site: `FACE${DRIFTS[(at + trip) % DRIFTS.length]}`,
        dwellSeconds: 1,
      })),
    ),
  };
}
