// Made from the declaration, so a new field is covered as soon as it is declared.
import { SCENARIO_FIELDS } from '../../src/model/fields/scenario';
import type { Value } from '../../src/model/fields/types';
import { parseScenario } from '../../src/model/parse-scenario';
import { Random } from '../../src/model/random';
import { siteViewOf } from '../../src/model/stops';
import { startTestServer } from '../support/server';

const SCENARIO: Value = { type: 'record', name: 'Scenario', fields: SCENARIO_FIELDS };
const [P, F, G, K] = ['"\'\\ {,} $1', '隧道 🚧', 'NULL', '007'];
const NAMES = { node: [P, F, G, K], vehicle: ['null', 'B'], job: ['__proto__', 'u', 'd', 'a', 'b'] };

const skeleton = (): any => ({
  nodes: [
    { id: P, kind: 'portal' },
    { id: F, kind: 'site' },
    { id: G, kind: 'site' },
    { id: K, kind: 'parking' },
  ].map((node) => ({ ...node, x: 0, y: 0 })),
  segments: NAMES.node.map((from, at) => ({ from, to: NAMES.node[(at + 1) % 4], lengthMeters: 100 })),
  vehicles: NAMES.vehicle.map((id) => ({ id, speedKph: 10, capacity: 10 })),
  trips: [
    { id: '__proto__', vehicle: 'null', from: P, site: F },
    { id: 'u', vehicle: 'B', from: P, stops: [{ node: F }, { node: G }] },
  ],
  demands: [{ id: 'd', site: F, quantity: 10 }],
  activities: ['a', 'b'].map((id) => ({ id, durationSeconds: 60 })),
});

function valueOf(value: Value, random: Random) {
  const oneOf = (items) => items[random.between(0, items.length - 1)];
  switch (value.type) {
    case 'id':
      return value.refersTo ? oneOf(NAMES[value.refersTo]) : `r${random.between(0, 999)}`;
    case 'text':
      return oneOf(NAMES.node);
    case 'timeZone':
      return oneOf(['Europe/Zurich', 'Asia/Kathmandu']);
    case 'timeOfDay':
      return `0${random.between(0, 9)}:${random.between(10, 59)}`;
    case 'flag':
      return oneOf([true, false]);
    case 'choice':
      return oneOf(value.choices);
    case 'number': {
      const least = value.least ?? value.above ?? -1e4;
      const number =
        least + (Math.min(1e4, (value.most ?? Infinity) - least) * random.between(1, 7918)) / 7919;
      return value.whole ? Math.ceil(number) : number;
    }
    case 'list':
      return Array.from({ length: random.between(0, 2) }, () => valueOf(value.of, random));
    case 'record': {
      const given = Object.entries(value.fields).filter(
        ([, field]) => field.required || random.between(0, 3),
      );
      return Object.fromEntries(given.map(([name, field]) => [name, valueOf(field, random)]));
    }
  }
}

/** Tries values for each field of each entry, and keeps the first with which the scenario is still valid. */
function randomDocument(seed) {
  const [random, document] = [new Random(seed), skeleton()];
  const vary = (entry, fields) => {
    for (const [name, field] of Object.entries<any>(fields)) {
      if (entry === document && field.type === 'list' && entry[name]) {
        for (const inner of entry[name]) vary(inner, field.of.fields);
        continue;
      }
      const before = entry[name];
      for (let tries = 0; tries < 4 && name !== 'id' && entry[name] === before; tries++) {
        entry[name] = valueOf(field, random);
        try {
          parseScenario(document);
        } catch {
          entry[name] = before;
        }
      }
    }
  };
  vary(document, SCENARIO_FIELDS);
  return JSON.parse(JSON.stringify(document));
}

/** The paths of all declared fields; with a document, those to which it gives a value. */
function pathsOf(value: Value, path: string, ...given: any[]): string[] {
  if (value.type === 'list') {
    return given.length === 0
      ? pathsOf(value.of, path)
      : given[0].flatMap((one) => pathsOf(value.of, path, one));
  }
  if (value.type !== 'record') return [path];
  return Object.entries(value.fields).flatMap(([name, field]) => {
    if (given.length === 0) return pathsOf(field, `${path}.${name}`);
    return given[0][name] === undefined ? [] : pathsOf(field, `${path}.${name}`, given[0][name]);
  });
}

function selectionOf(value: Value): string {
  if (value.type === 'list') return selectionOf(value.of);
  if (value.type !== 'record') return '';
  return `{ ${Object.entries(value.fields).map(([name, field]) => `${name} ${selectionOf(field)}`)} }`;
}

/** With null for what is absent, and choices in capitals. */
function asGraphql(value: Value, given) {
  if (given === undefined) return null;
  if (value.type === 'list') return given.map((one) => asGraphql(value.of, one));
  if (value.type === 'choice' && typeof given === 'string')
    return given.replace(/[A-Z]/g, '_$&').toUpperCase();
  if (value.type !== 'record') return given;
  return Object.fromEntries(
    Object.entries(value.fields).map(([name, field]) => [name, asGraphql(field, given[name])]),
  );
}

const documents = Array.from({ length: 12 }, (_, seed) => randomDocument(seed + 1));

test('the random scenarios give every declared field a value', () => {
  const covered = new Set(documents.flatMap((document) => pathsOf(SCENARIO, '', document)));
  expect(pathsOf(SCENARIO, '').filter((path) => !covered.has(path))).toEqual([]);
});

test('every field comes back from the database: by GraphQL, as content and as an export', async () => {
  const server = await startTestServer();
  for (const document of documents) {
    const scenario = parseScenario(document);
    const trips = scenario.trips.map((trip) => ({ ...trip, ...siteViewOf(trip) }));
    for (const input of [
      { content: JSON.stringify(document) },
      { scenario: asGraphql(SCENARIO, document) },
    ]) {
      const { id } = (await server.mutate('importScenario', input, 'scenario { id }')).scenario;
      const { typed, text, exportFile } = await server.query(`{
        typed: scenario(id: "${id}") ${selectionOf(SCENARIO)}
        text: scenario(id: "${id}") { content }
        ${input.content ? `exportFile(input: { scenarioId: "${id}", format: SCENARIO_JSON }) { contentBase64 }` : ''}
      }`);
      expect(typed).toEqual(asGraphql(SCENARIO, { ...scenario, trips }));
      expect(JSON.parse(text.content)).toEqual(scenario);
      if (input.content)
        expect(parseScenario(JSON.parse(Buffer.from(exportFile.contentBase64, 'base64').toString()))).toEqual(
          scenario,
        );
    }
  }
});
