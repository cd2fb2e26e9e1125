// What Set-up does to a draft, with no browser.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { merge } from '../../src/dashboard/setup/draft/merge';
import { describeFault, settle } from '../../src/dashboard/setup/fields/faults';
import { inForm } from '../../src/dashboard/setup/fields/trip-forms';
import { jobsOf } from '../../src/dashboard/setup/rounds/jobs';
import { addRound, DRILL_AND_BLAST, patternAt } from '../../src/dashboard/setup/rounds/patterns';
import * as typed from '../../src/dashboard/ui/typed';
import { parseScenario } from '../../src/model/parse-scenario';
import { root } from '../support/examples';
import { smallSiteDocument } from '../support/small-site';

const plain = (value) => JSON.parse(JSON.stringify(value));
const day = () =>
  plain(parseScenario(JSON.parse(readFileSync(join(root, 'examples/drill-and-blast.json'), 'utf8'))));

describe('what people type', () => {
  test.each([
    ['12,5', 12.5],
    [' −3.5 ', -3.5],
    ['0,250', 0.25],
    ['1 250,5', 1250.5],
    ['1,250.5', 1250.5],
    ['1.250,5', 1250.5],
    ['1.250', 1.25],
    ['１２', 12],
    ['1,250', undefined],
    ['1,2,3', undefined],
    ['12 km', undefined],
    ['', undefined],
  ])('the number %j is %s', (text, value) => expect(typed.readNumber(text)).toBe(value));

  test.each([
    ['07:00', 3600],
    ['7 pm', 13 * 3600],
    ['12:30 AM', 18.5 * 3600],
    ['07:00 +1', 25 * 3600],
    ['1,5 h', 5400],
    ['+1 h 20 min', 4800],
    ['90', 90],
    ['25:00', undefined],
  ])('in a shift from 06:00, %j is second %s', (text, seconds) =>
    expect(typed.readMoment(text, 6 * 3600)).toBe(seconds),
  );

  test('every time is read back as it is shown', () => {
    const start = fc.option(
      fc.nat(1439).map((minutes) => minutes * 60),
      { nil: undefined },
    );
    fc.assert(
      fc.property(fc.oneof(fc.nat(200_000), fc.nat(31_536_000)), start, (seconds, startSeconds) => {
        expect(typed.readMoment(typed.momentText(seconds, startSeconds), startSeconds)).toBe(seconds);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test('a time of day waits for the shift to have a start time', () => {
    const draft = { trips: [{ id: 'bus', stops: [{ node: 'A', dueSeconds: '07:00' }] }] };
    expect(settle(draft).faults.map((fault) => describeFault(draft, fault))).toMatchObject([
      { place: 'Trip bus › Stops › 1 › Due', message: expect.stringContaining('needs a start time') },
    ]);
    expect(settle({ ...draft, startTime: '06:30' })).toMatchObject({
      faults: [],
      draft: { trips: [{ stops: [{ dueSeconds: 1800 }] }] },
    });
  });

  test("a message loses the file's field names, but not the user's own text", () => {
    const draft = { trips: [{ id: 'a', from: 'to', dwellSeconds: -1 }] };
    const said = (message, name) => describeFault(draft, { message, path: ['trips', '0', name] }).message;
    expect(said('"dwellSeconds" must be at least 0.', 'dwellSeconds')).toBe('“Dwell” must be at least 0.');
    expect(said('There is no node "to".', 'from')).toBe('There is no node "to".');
  });
});

test('a trip keeps its site, dwell and load from one form to the other', () => {
  const trip = { id: 'a', vehicle: 'A', from: 'P', site: 'FACE', dwellSeconds: 60, loadedLeg: 'outbound' };
  const withStops = inForm(trip, 'stops');
  expect(withStops).toMatchObject({
    startsLoaded: true,
    stops: [{ node: 'FACE', dwellSeconds: 60, leavesLoaded: false }],
  });
  expect(inForm(withStops, 'site')).toEqual(trip);
  expect(
    parseScenario(smallSiteDocument({ trips: [plain({ ...inForm(trip, 'transfer'), to: 'S' })] })).trips[0]
      .site,
  ).toBeUndefined();
});

test('two edits are combined by entry and field, and only true clashes are named', () => {
  const [base, mine, theirs] = [0, 1, 2].map(() => plain(smallSiteDocument()));
  Object.assign(mine.vehicles[0], { speedKph: 20, capacity: 5 });
  Object.assign(theirs.vehicles[0], { speedKph: 30, lengthMeters: 9 });
  mine.vehicles.push({ id: 'M', speedKph: 1 });
  theirs.vehicles.splice(2, 1, { id: 'T', speedKph: 2 });
  mine.trips.reverse();
  theirs.trips[0].dwellSeconds = 99;
  theirs.segments[0].lanes = 1;
  const { draft, clashes } = merge(base, mine, theirs);
  expect(clashes).toEqual([['vehicles', 'A', 'speedKph']]);
  expect(draft.vehicles!.map(({ id }) => id)).toEqual(['A', 'B', 'T', 'M']);
  expect(draft.vehicles![0]).toEqual({ id: 'A', speedKph: 20, capacity: 5, lengthMeters: 9 });
  expect(draft.trips).toMatchObject([{ id: 'B/1' }, { id: 'A/1', dwellSeconds: 99 }]);
  expect(draft.segments).toEqual(theirs.segments);
});

describe('rounds', () => {
  test('a blast belongs to the face whose work waits for it, though it closes the next one too', () => {
    const faces = Object.fromEntries(jobsOf(day()).map(({ id, face }) => [id, face]));
    expect(faces).toMatchObject({
      'blast-SW': 'SW-FACE',
      'blast-NW': 'NW-FACE',
      'grade-road': undefined,
      'crew-1': undefined,
    });
  });

  test("one face's round is added at another, in order, after that face's work, and again after that", () => {
    const pattern = plain(patternAt(day(), 'SE-FACE'));
    const twice = addRound(addRound(day(), 'SW-FACE', pattern).draft, 'SW-FACE', pattern);
    const added = jobsOf(plain(parseScenario(plain(twice.draft)))).filter(({ id }) => id.includes('SW-FACE'));
    const ids = ['', '-2'].flatMap((round) =>
      ['drill', 'charge', 'blast', 'muck', 'spray'].map((step) => `${step}-SW-FACE${round}`),
    );
    expect(added.map(({ id, face, after }) => [id, face, after])).toEqual(
      ids.map((id, at) => [id, 'SW-FACE', [ids[at - 1] ?? 'spray-SW']]),
    );
    const closed = (added[2].entry.closes as any[]).flatMap(({ from, to }) => [from, to]);
    expect(closed).toContain('SW-FACE');
    expect(closed).not.toContain('SE-FACE');
  });

  test('a trip of a pattern needs a vehicle', () => {
    expect(() => addRound(day(), 'SW-FACE', DRILL_AND_BLAST)).toThrow('vehicles for “drill”');
  });
});
