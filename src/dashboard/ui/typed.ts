// Numbers and times as people type them, whatever the browser's language. Each reader gives undefined for other text.

export const DAY_SECONDS = 86_400;

/** `1,250` is 1.25 in one country and 1250 in the next, and a wrong guess is out by a thousand times. */
export function isAmbiguousNumber(text: string): boolean {
  return /^[-−+]?[1-9]\d{0,2},\d{3}$/.test(text.trim());
}

/** Takes `12.5`, `12,5`, `1 250,5`, `1,250.5` and `1.250,5`. */
export function readNumber(typed: string): number | undefined {
  if (isAmbiguousNumber(typed)) return undefined;
  const text = typed.normalize('NFKC').trim().replace('−', '-');
  const [, whole, groupSign, fraction = ''] =
    /^([-+]?\d{1,3}([ '’,.])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,]\d*))?$/.exec(text) ?? [];
  const isPlain = /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(text);
  if (!isPlain && whole === undefined) return undefined;
  return Number((isPlain ? text : whole.replaceAll(groupSign, '') + fraction).replace(',', '.'));
}

/** Seconds after midnight, from `07:00`, `7:00:30`, `7 pm` or `7:15 AM`. */
export function readTimeOfDay(typed: string): number | undefined {
  const match = /^(\d{1,2})(?::([0-5]\d)(?::([0-5]\d))?)?\s*(?:([ap])\.?m\.?)?$/.exec(
    typed.normalize('NFKC').trim().toLowerCase(),
  );
  if (!match) return undefined;
  const [, hours, minutes, seconds, half] = match as (string | undefined)[];
  const isValid = half ? Number(hours) >= 1 && Number(hours) <= 12 : minutes && Number(hours) < 24;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return isValid ? hour * 3600 + Number(minutes ?? 0) * 60 + Number(seconds ?? 0) : undefined;
}

/** `07:00`, or `07:00:30` where there are seconds. */
export function timeOfDayText(secondsAfterMidnight: number): string {
  const text = new Date(secondsAfterMidnight * 1000).toISOString().slice(11, 19);
  return text.replace(/:00$/, '');
}

const UNIT_SECONDS = { d: DAY_SECONDS, h: 3600, min: 60, s: 1 };
const DURATION =
  /^(?:([\d.,]+) *d(?:ays?)? *)?(?:([\d.,]+) *h(?:ours?)? *)?(?:([\d.,]+) *m(?:in)? *)?(?:([\d.,]+) *s)?$/;

/** Whole seconds, from `5 min`, `1,5 h` or `1 h 20 min`. A bare number is seconds. */
export function readDuration(typed: string): number | undefined {
  const text = typed.trim().toLowerCase();
  const bare = readNumber(text);
  const parts = DURATION.exec(text)?.slice(1) as (string | undefined)[] | undefined;
  if (bare !== undefined || !parts || text === '') return bare;
  const seconds = Object.values(UNIT_SECONDS).reduce(
    (total, unit, at) => total + (readNumber(parts[at] ?? '0') ?? NaN) * unit,
    0,
  );
  return Number.isNaN(seconds) ? undefined : Math.round(seconds);
}

/** To the second, as `readDuration` reads it: `1 h 20 min`. */
export function durationText(seconds: number): string {
  if (seconds < 60 || !Number.isInteger(seconds)) return `${seconds} s`;
  const parts = { h: Math.floor(seconds / 3600), min: Math.floor(seconds / 60) % 60, s: seconds % 60 };
  return Object.entries(parts)
    .flatMap(([unit, count]) => (count > 0 ? `${count} ${unit}` : []))
    .join(' ');
}

/**
 * Seconds into a shift that starts at a time of day. `07:00` is the next time that the clock shows it, `07:00 +1` is on
 * the day after the start's, and `90 min` counts from the start. With no start, a time of day can't be read.
 */
export function readMoment(typed: string, startSeconds: number | undefined): number | undefined {
  const [, clock, days] = /^(.*?)(?:\s*\+(\d{1,3}))?\s*$/s.exec(typed)! as (string | undefined)[];
  const timeOfDay = readTimeOfDay(clock!);
  if (timeOfDay === undefined) return readDuration(typed.replace(/^\s*\+/, ''));
  if (startSeconds === undefined) return undefined;
  return timeOfDay - startSeconds + Number(days ?? timeOfDay < startSeconds) * DAY_SECONDS;
}

export function momentText(seconds: number, startSeconds: number | undefined): string {
  if (startSeconds === undefined || seconds < 0 || seconds > 900 * DAY_SECONDS) return durationText(seconds);
  const days = Math.floor((startSeconds + seconds) / DAY_SECONDS);
  return timeOfDayText(startSeconds + seconds) + (days > 0 ? ` +${days}` : '');
}
