// Tables 2 to 7 of Xie et al. 2026 (doi:10.3390/e28070728), to print beside our results. No solver reads them.
import type { Experiment } from '../../planning/paper/experiments';

export interface PublishedPoint {
  makespanSeconds: number;
  conflicts: { total: number };
}

/** By table and largest gap in minutes: pairs of minutes and total conflicts. */
// prettier-ignore
const FRONTS: Record<number, Record<number, [number, number][]>> = {
  2: { 8: [[138, 3], [136, 5], [134, 6], [134, 6], [129, 7], [121, 10], [115, 13]] },
  3: { 8: [[144, 4], [135, 6], [125, 7], [124, 8], [123, 11], [122, 12], [120, 13], [118, 20]] },
  4: { 8: [[143, 3], [138, 4], [130, 5], [127, 6], [123, 8], [122, 9], [121, 11], [118, 13], [117, 19], [116, 25]] },
  5: { 8: [[129, 2], [128, 4], [127, 6], [124, 7], [120, 8], [117, 12], [116, 16]] },
  6: {
    2: [[58, 31]],
    4: [[86, 21], [74, 22]],
    6: [[100, 11], [89, 13]],
    8: [[118, 6], [108, 8], [104, 10]],
    10: [[155, 4], [140, 5], [133, 6], [129, 7]],
    12: [[165, 3], [154, 4], [140, 5]],
  },
  7: {
    6: [[117, 6], [116, 7]],
    8: [[136, 2], [134, 4]],
    10: [[152, 3], [151, 4], [147, 5]],
    12: [[196, 2], [182, 3], [166, 4]],
  },
};

export function publishedFront({ table, maxGapSeconds }: Experiment): PublishedPoint[] {
  return FRONTS[table][maxGapSeconds / 60].map(([minutes, total]) => ({
    makespanSeconds: 60 * minutes,
    conflicts: { total },
  }));
}
