import { counted, listed } from '../model/words';
import { usualDelaysOf } from './drive';
import type { StudyInputs } from './steps';

/** How a study's shifts are driven and what they meet, in words. */
export function describeDriving({
  scenario,
  disturbances,
  policy,
}: Pick<StudyInputs, 'scenario' | 'disturbances' | 'policy'>): string {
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
  return `Policy: ${policy}. Delays: ${listed(delays) || 'none'}.`;
}
