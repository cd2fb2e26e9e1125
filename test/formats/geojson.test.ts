import { faultsOf, geoJson, lengthsOf, scenarioOf, warningsOf } from './support';

describe('GeoJSON', () => {
  const crs = (name) => ({ crs: { type: 'name', properties: { name } } });
  const file = (coordinates, more = {}) => ({ 'a.geojson': geoJson([['LineString', coordinates]], more) });

  test('degrees become metres about a reference that is kept', () => {
    const { segments, geoReference } = scenarioOf(
      file([
        [8, 45],
        [8, 45.01],
      ]),
    );
    expect(segments[0].lengthMeters).toBeCloseTo(1111.3, 1);
    expect(geoReference).toEqual({ latitude: 45, longitude: 8, rotationDegrees: 0 });
  });

  test('projected metres stay metres, but Web Mercator is corrected', () => {
    expect(
      lengthsOf(
        file(
          [
            [2_600_000, 1_200_000],
            [2_600_300, 1_200_400],
          ],
          crs('urn:ogc:def:crs:EPSG::2056'),
        ),
      ),
    ).toEqual([500]);
    expect(
      lengthsOf(
        file([
          [500_000, 5e6],
          [500_300, 5e6],
        ]),
      ),
    ).toEqual([300]);
    expect(
      lengthsOf(
        file(
          [
            [0, 8_399_738],
            [1000, 8_399_738],
          ],
          crs('EPSG:3857'),
        ),
      )[0],
    ).toBeCloseTo(501.3, 1);
  });

  test('small numbers that are too far apart for degrees are metres, with a warning', () => {
    expect([
      lengthsOf(
        file([
          [0, 0],
          [60, 80],
        ]),
      ),
      warningsOf(
        file([
          [0, 0],
          [60, 80],
        ]),
      ),
    ]).toEqual([[100], [expect.stringContaining('read as metres')]]);
  });

  test('latitude and longitude the wrong way round are a fault', () => {
    expect(
      faultsOf(
        file([
          [30.6, 104.1],
          [30.61, 104.1],
        ]),
      ),
    ).toEqual([expect.stringContaining('order')]);
  });

  test('properties go by the names of columns', () => {
    const { nodes, segments } = scenarioOf({
      'a.json': geoJson([
        [
          'MultiLineString',
          [
            [
              [0, 0],
              [1000, 0],
            ],
          ],
          { fid: 1, LANES: '1', oneway: 'yes', maxspeed: 15 },
        ],
        ['Point', [400, 0], { id: 7, name: 'Bay', type: 'bay' }],
        ['Point', [0, 0], { name: 'P', type: 'survey mark' }],
      ]),
    });
    expect(nodes).toMatchObject([{ id: 'P', kind: 'plain' }, { id: 'N2' }, { id: 'Bay', kind: 'bay' }]);
    expect(segments).toMatchObject(
      [400, 600].map((lengthMeters) => ({ lengthMeters, lanes: 1, oneWay: true, speedLimitKph: 15 })),
    );
  });

  test('a fault names its feature', () => {
    expect(
      faultsOf(
        file([
          [0, 0],
          ['a', 1],
        ]),
      ),
    ).toEqual(['a.geojson, feature 1: Each position must be a list of two or three numbers.']);
  });
});
