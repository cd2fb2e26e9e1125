// A study in words and a table.
import { clock, counted } from '../model/words';
import { describeDriving } from '../studies/delays';
import type { Saving } from '../studies/findings';
import type { StudySettings } from '../studies/options';
import type { StudyResult, StudiedOption } from '../threads/study';
import { table } from './output';

const minutes = (seconds: number): string => (seconds / 60).toFixed(1).replace(/^-0\.0$/, '0.0');

/** Prints each option once, when it has its plan, and the progress at each tenth. */
export function studyProgress(): (study: StudyResult) => void {
  const told = new Set<string>();
  let tenths = 0;
  return ({ options, progress }) => {
    const percent = `${String(Math.round(100 * progress)).padStart(3)}%`;
    const news = options.filter(({ label }) => !told.has(label));
    for (const { label, plan } of news) {
      told.add(label);
      console.error(`${percent}  ${label}: planned ${clock(plan.makespanSeconds)}`);
    }
    if (news.length === 0 && Math.floor(10 * progress) > tenths) console.error(percent);
    tenths = Math.floor(10 * progress);
  };
}

export function describeStudy(
  { options, fleet }: StudyResult,
  { inputs, shifts: asked }: StudySettings,
): string {
  const isLate = options.some(({ driven }) => driven.medianLateSeconds > 0);
  const rows = options.map((option) => [
    option.label,
    clock(option.plan.makespanSeconds),
    clock(option.driven.medianSeconds),
    clock(option.driven.p90Seconds),
    ...(isLate ? [clock(option.driven.medianLateSeconds)] : []),
    option.saving ? minutes(option.saving.seconds) : '',
    intervalOf(option.saving),
    notesOn(option),
  ]);
  const header = [
    'option',
    'planned',
    'median',
    '90%',
    ...(isLate ? ['late'] : []),
    'min saved',
    '95% interval',
    '',
  ];
  const shifts = Math.min(...options.map(({ driven }) => driven.shifts));
  const count = `${counted(shifts, 'shift')}${shifts < asked ? `, of ${asked} asked for` : ''}`;
  const method = `Each option was driven for ${count}. ${describeDriving(inputs)}`;
  return [table(header, rows), ...(fleet ? [fleet.message] : []), method].join('\n\n');
}

function intervalOf(saving: Saving | undefined): string {
  return saving?.interval
    ? `${minutes(saving.interval.lowSeconds)} to ${minutes(saving.interval.highSeconds)}`
    : '';
}

function notesOn({ saving, driven, isPastHorizon, idleVehicles }: StudiedOption): string {
  const { lowSeconds = 0, highSeconds = 0 } = saving?.interval ?? {};
  return [
    lowSeconds < 0 && highSeconds > 0 && 'may be chance',
    idleVehicles > 0 && `${idleVehicles} left in the yard`,
    isPastHorizon && 'ends after the horizon',
    driven.unfinishedShifts > 0 && `${counted(driven.unfinishedShifts, 'shift')} not finished`,
  ]
    .filter(Boolean)
    .join(', ');
}
