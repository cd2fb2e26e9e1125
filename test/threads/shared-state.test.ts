import { SharedState } from '../../src/threads/shared-state';

afterEach(() => jest.restoreAllMocks());

test('a thread that is woken for the round before goes on waiting for its own', () => {
  const state = new SharedState();
  state.endRound();
  let hasEnded = false;
  jest
    .spyOn(Atomics, 'wait')
    .mockImplementationOnce(() => 'ok')
    .mockImplementationOnce(() => {
      state.endRound();
      hasEnded = true;
      return 'ok';
    });
  state.awaitEndOfRound(1);
  expect(hasEnded).toBe(true);
});
