import { blindBlocks } from '../../src/model/coverage';
import { site } from '../dispatch/site';

const blind = (readersAt, segments = {}) => {
  const nodes = Object.fromEntries(readersAt.map((id) => [id, { readers: [`at ${id}`] }]));
  return blindBlocks(site('P=J J-K K-B B-S', { a1: '0 P J K B S B K J P' }, { nodes, segments })).map(
    ({ needsReadersAt }) => needsReadersAt.join(),
  );
};

test('a single lane needs a reader at each end, and none in its middle', () => {
  expect(blind(['J', 'B', 'S'])).toEqual([]);
  expect(blind(['K', 'S'])).toEqual(['J,B', 'B']);
});
