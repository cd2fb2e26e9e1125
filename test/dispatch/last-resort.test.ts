import { readFileSync } from 'node:fs';
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { example } from '../support/examples';
import { byHand } from './site';

// The search gives up only on large days that are deep in trouble, so here it is told when to.
let mockGivesUp: (style) => boolean;
jest.mock('../../src/dispatch/order/sequencer', () => {
  const actual = jest.requireActual('../../src/dispatch/order/sequencer');
  const sequence = (ground, made, wishes, style) =>
    style && mockGivesUp(style) ? { stuck: [] } : actual.sequence(ground, made, wishes, style);
  return { ...actual, sequence };
});

test('where the usual search for an order gives up, trips still need not go one after another', () => {
  const scenario = example('decline');
  const schedule = JSON.parse(readFileSync('test/fixtures/check-cases/decline.schedule.json', 'utf8'));
  const endIf = (givesUp) => {
    mockGivesUp = givesUp;
    const dispatcher = Dispatcher.start(scenario, schedule, { nowSeconds: 0, policy: 'keep-order' });
    expect(byHand(scenario, dispatcher).conflicts()).toEqual([]);
    return dispatcher.expectedEndSeconds()!;
  };
  expect(endIf((style) => !style.trapsBeforePostponing)).toBeLessThan(0.5 * endIf(() => true));
});
