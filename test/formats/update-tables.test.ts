import { writeExport } from '../../src/formats/write-export';
import { example } from '../support/examples';
import { faultsOf, read, scenarioOf } from './support';
import { codes, setUp, told } from './tubes';

describe('a table onto a scenario', () => {
  test('of vehicles replaces the fleet, keeps the columns that it lacks, and touches nothing else', () => {
    const reading = read({ 'fleet.csv': 'Id,Speed\nV,25\nT,15' }, { onto: setUp() });
    expect(reading.scenario).toEqual({
      ...setUp(),
      vehicles: [
        { id: 'V', kind: 'muck', speedKph: 25, loadedSpeedKph: 25 },
        { id: 'T', kind: 'muck', speedKph: 15, loadedSpeedKph: 15, capacity: 10 },
      ],
    });
    expect([told(reading), codes(reading)]).toEqual([['added V', 'changed T', 'gone U'], []]);
  });

  test('that takes away what the work needs is a fault', () => {
    expect(faultsOf({ 'fleet.csv': 'Id,Speed,Capacity\nU,25,10' }, { onto: setUp() })).toEqual([
      expect.stringMatching(/^the scenario so far: There is no vehicle "T"/),
    ]);
  });

  test.each([
    ['From,To,Lanes\nN5,P,1', ['changed P – N5']],
    ['Node,Kind,Capacity\nBay,bay,2', ['changed Bay']],
    ['Trip,Node\nt,South', ['changed t']],
    ['Rule,Value\nFollowing gap,9', ['changed followingGapSeconds']],
    ['Id,Site,Quantity', ['gone muck']],
    ['From,To,Length\nN5,P,100\nN5,Bay,120\nBay,North,80\nN5,N6,40\nN6,South,200', ['gone Q', 'gone Q – N6']],
  ])('%j changes only its own part', (content, changes) => {
    expect(told(read({ 'a.csv': content }, { onto: setUp() }))).toEqual(changes);
  });

  test('that was exported from it changes nothing', () => {
    const onto = example('drill-and-blast');
    expect(scenarioOf({ 'a.xlsx': writeExport('scenario-xlsx', { scenario: onto }) }, { onto })).toEqual(
      onto,
    );
  });
});
