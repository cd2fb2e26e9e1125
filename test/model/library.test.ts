import { checkSchedule, readScenario } from '../../src';
import { examplePath, readJsonFile } from '../support/examples';

test('a program that knows only sites sees the first stop, and the trip stays one with stops', () => {
  const scenario = readScenario(readJsonFile(examplePath('crew-and-tip')));
  const { site, dwellSeconds, loadedLeg } = scenario.trips[0];
  expect([site, dwellSeconds, loadedLeg]).toEqual(['BAY2', 45, 'return']);
  expect(readScenario(JSON.stringify(scenario))).toEqual(scenario);
  expect(readScenario(scenario)).toEqual(scenario);

  const visits = ['YARD', 'GATE', 'BAY1', 'BAY2'].map((node, at) => ({
    node,
    arrive: 99 * at,
    depart: 99 * at,
  }));
  const { violations } = checkSchedule(scenario, { trips: [{ id: 'crew', visits }] });
  expect(violations.map(({ message }) => message)).toContain(
    'The trip crew (vehicle BUS) never reaches stop 2, N-FACE.',
  );
});
