import type { StudyOption } from './operations';

const tenths = new Intl.NumberFormat('en-GB', {
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
  signDisplay: 'negative',
});

export function minutes(seconds: number): string {
  return tenths.format(seconds / 60).replace('-', '−');
}

export function intervalOf({ saving }: StudyOption): string | undefined {
  if (saving?.lowSeconds == null || saving.highSeconds == null) return undefined;
  return `${minutes(saving.lowSeconds)} to ${minutes(saving.highSeconds)}`;
}

export function mayBeChance({ saving }: StudyOption): boolean {
  return (saving?.lowSeconds ?? 0) < 0 && (saving?.highSeconds ?? 0) > 0;
}

/** The finds of the searches, by the letter that marks each on the map. */
export function findsOf(options: StudyOption[]): Map<StudyOption, string> {
  const finds = options.filter(({ kind }) => kind === 'BAYS' || kind === 'WIDENING');
  return new Map(finds.map((option, at) => [option, String.fromCharCode(65 + at)]));
}

/** What the best find of a search comes to, in a sentence or two. */
export function verdictOn(option: StudyOption): string {
  const { label, saving } = option;
  const best = `The best: ${label}.`;
  if (!saving) return best;
  if (saving.seconds <= 0) return `${best} It saves no time that can be measured.`;
  const interval = intervalOf(option);
  const doubt = mayBeChance(option) ? ', which may be chance' : '';
  return `${best} It saves ${minutes(saving.seconds)} min a shift${interval ? ` (${interval})` : ''}${doubt}.`;
}
