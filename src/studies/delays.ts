import { counted, listed } from '../model/words';
import { usualDelaysOf } from './drive';
import type { StudyInputs } from './steps';

/** What a study's shifts meet, in a sentence or two. */
export function describeDelays({
  scenario,
  disturbances,
}: Pick<StudyInputs, 'scenario' | 'disturbances'>): string {
  const { speedNoise, dwellNoise, activityNoise = 0, events } = disturbances;
  const noises: [string, number][] = [
    ['drives', speedNoise],
    ['dwells', dwellNoise],
    ['activities', scenario.activities?.length ? activityNoise : 0],
  ];
  const longer = noises.flatMap(([name, noise]) =>
    noise > 0 ? [`${name} up to ${Math.round(100 * noise)}% longer`] : [],
  );
  const usual = usualDelaysOf(scenario);
  const delays = [
    ...(usual.speedNoise === 0 || usual.dwellNoise === 0 ? ['the spread that was measured on site'] : []),
    ...longer,
    ...(events.length > 0 ? [counted(events.length, 'event')] : []),
  ];
  return `Delays: ${listed(delays) || 'none'}.`;
}
