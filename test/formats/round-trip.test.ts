import fc from 'fast-check';
import { scenarioSheets } from '../../src/formats/tables/scenario-sheets';
import { writeCsv } from '../../src/formats/tables/write-csv';
import { writeExport } from '../../src/formats/write-export';
import { SCENARIO_FIELDS } from '../../src/model/fields/scenario';
import { ALL_FEATURES, randomWork } from '../support/random-work';
import { read, scenarioOf } from './support';

const text = fc.oneof(
  fc.constantFrom('=1+1', "'=a", '-', ' a ', '007', 'a, b', '07:00', 'n/a', 'Total', '洞口', '"a"'),
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 5 }),
);

/** Any value that the declaration allows. Whether it makes sense is not the tables' concern. */
function anyValue(declared) {
  const { whole, above, least = above ?? -1e7, most = 1e7 } = declared;
  switch (declared.type) {
    case 'id':
    case 'text':
      return text;
    case 'timeZone':
      return fc.constantFrom('Europe/Zurich', 'Asia/Shanghai');
    case 'timeOfDay':
      return fc.constantFrom('00:00', '06:30', '22:05');
    case 'flag':
      return fc.boolean();
    case 'choice':
      return fc.constantFrom(...declared.choices);
    case 'number':
      return whole
        ? fc.integer({ min: least + (above === undefined ? 0 : 1), max: most })
        : fc
            .double({ min: least, max: most, minExcluded: above !== undefined, noNaN: true })
            .map((value) => value + 0);
    case 'list':
      return fc.array(anyValue(declared.of), {
        minLength: declared.of.type === 'record' ? 1 : 0,
        maxLength: 3,
      });
    case 'record': {
      const fields = Object.entries<any>(declared.fields);
      return fc
        .record(Object.fromEntries(fields.map(([name, field]) => [name, anyValue(field)])), {
          requiredKeys: fields
            .filter(([, field]) => field.required || field.default !== undefined)
            .map(([name]) => name),
          noNullPrototype: true,
        })
        .filter((record) => Object.keys(record).length > 0);
    }
    default:
      throw new Error(`No values are made for the type ${declared.type}.`);
  }
}

/** The rows of a part name their entry, so ids must differ, and segments must join nodes that are there. */
function withDistinctIds(document) {
  for (const list of Object.values<any>(document).filter(Array.isArray))
    list.forEach((entry, at) => 'id' in entry && (entry.id += at > 0 ? at : ''));
  const ends = document.segments.flatMap((segment, at) => [
    (segment.from += `<${at}`),
    (segment.to += `>${at}`),
  ]);
  document.nodes.push(...ends.map((id) => ({ id })));
  return document;
}

const declaredPaths = (declared, path = '') =>
  declared.type === 'record'
    ? Object.entries(declared.fields).flatMap(([name, field]) => declaredPaths(field, `${path}.${name}`))
    : declared.type === 'list'
      ? declaredPaths(declared.of, path)
      : [path];
const filledPaths = (value, path = '') =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([name, part]) =>
        filledPaths(part, Array.isArray(value) ? path : `${path}.${name}`),
      )
    : [path];

const asWorkbook = (scenario) => ({ 'a.xlsx': writeExport('scenario-xlsx', { scenario }) });
const asCsv = (scenario) =>
  Object.fromEntries(
    scenarioSheets(scenario).map(({ name, header, rows }) => [`${name}.csv`, writeCsv(header, rows)]),
  );

describe.each([
  ['a workbook', asWorkbook],
  ['CSV files', asCsv],
])('through %s', (_, write) => {
  test('every declared field comes back as it was', () => {
    const root = { type: 'record', fields: SCENARIO_FIELDS };
    const seen = new Set();
    fc.assert(
      fc.property(anyValue(root), (drawn) => {
        const document = withDistinctIds(JSON.parse(JSON.stringify(drawn)));
        expect(read(write(document)).document).toEqual(document);
        for (const path of filledPaths(document)) seen.add(path);
      }),
      { numRuns: 30, seed: 1 },
    );
    expect([...seen].sort()).toEqual(declaredPaths(root).sort());
  });

  test.each([1, 2, 3])('so does a whole day of work: seed %i', (seed) => {
    const scenario = randomWork(seed, { features: ALL_FEATURES });
    const meant = JSON.parse(
      JSON.stringify(scenario, (name, value) =>
        name === 'closes' && value.length === 0 ? undefined : value,
      ),
    );
    expect(scenarioOf(write(scenario))).toEqual(meant);
  });
});

test('a field that is added to the declaration gets its column, and a list its sheet', () => {
  jest.isolateModules(() => {
    const about = (label) => ({ label, description: '' });
    const tyre = {
      type: 'record',
      name: 'Tyre',
      fields: { maker: { type: 'text', required: true, ...about('Maker') } },
    };
    Object.assign(jest.requireActual('../../src/model/fields/vehicles').VEHICLE_FIELDS, {
      turningMeters: { type: 'number', unit: 'meters', ...about('Turning circle') },
      tyres: { type: 'list', of: tyre, ...about('Tyres') },
    });
    const { vehicles } = jest.requireActual('./support').scenarioOf({
      'a.csv': 'Id,Speed,Turning circle (ft)\nT,20,10',
      'b.csv': 'Vehicle,Maker\nT,A\nT,B',
    });
    expect(vehicles).toMatchObject([{ turningMeters: 3.048, tyres: [{ maker: 'A' }, { maker: 'B' }] }]);
  });
});
