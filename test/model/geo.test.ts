import { toGeoPosition, toMeters } from '../../src/model/geo';

const at = (latitude, longitude, rotationDegrees = 0) => ({ latitude, longitude, rotationDegrees });
const degrees = (whole, minutes, seconds) => whole + minutes / 60 + seconds / 3600;

test('matches the geodesic from Flinders Peak to Buninyong, the usual test line', () => {
  const { x, y } = toMeters(at(-degrees(37, 57, 3.7203), degrees(144, 25, 29.5244)), {
    latitude: -degrees(37, 39, 10.1561),
    longitude: degrees(143, 55, 35.3839),
  });
  expect(Math.hypot(x, y)).toBeCloseTo(54_972.271, 1);
  expect(360 + (Math.atan2(x, y) * 180) / Math.PI).toBeCloseTo(degrees(306, 52, 5.37), 4);
});

test('with the y axis turned to the east, north is along negative x', () => {
  const { x, y } = toMeters(at(0, 0, 90), { latitude: 0.1, longitude: 0 });
  expect(x).toBeCloseTo(-11_057.43, 1);
  expect(y).toBeCloseTo(0, 3);
});

test.each([at(46.5, 8.6, 33), at(-33, 179.99), at(89.95, 10, -120), at(0, 0)])(
  'a point 20 km from %j comes back to the millimetre',
  (reference) => {
    const back = toMeters(reference, toGeoPosition(reference, { x: 12_000, y: -16_000 }));
    expect(Math.hypot(back.x - 12_000, back.y + 16_000)).toBeLessThan(0.001);
  },
);

test('the far side of the earth is far away', () => {
  const { x, y } = toMeters(at(0, 0), { latitude: 0, longitude: 180 });
  expect(Math.hypot(x, y)).toBeGreaterThan(19_000_000);
});
