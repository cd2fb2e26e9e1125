import { TRIALS } from './trials';

const SEEDS = 5;

// Each property has seeds of its own, so that together they see more networks.
test.each(Object.keys(TRIALS).map((name, index) => [name, index * SEEDS] as const))(
  '%s',
  (name, firstSeed) => {
    for (let seed = firstSeed; seed < firstSeed + SEEDS; seed++) {
      expect({ seed, problems: TRIALS[name](seed) }).toEqual({ seed, problems: [] });
    }
  },
);
