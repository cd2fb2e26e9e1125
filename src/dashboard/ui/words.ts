// How quantities are put into words.

const numbers = new Intl.NumberFormat('en-GB', { maximumFractionDigits: 2 });

export function quantity(value: number): string {
  return numbers.format(value);
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${quantity(count)} ${count === 1 ? noun : plural}`;
}

export function length(meters: number): string {
  return meters >= 1000 ? `${quantity(meters / 1000)} km` : `${Math.round(meters)} m`;
}

/** To the second, as `h:mm:ss`. */
export function elapsed(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const twoDigits = (value: number): string => String(value % 60).padStart(2, '0');
  const sign = seconds <= -0.5 ? '−' : '';
  return `${sign}${Math.floor(whole / 3600)}:${twoDigits(Math.floor(whole / 60))}:${twoDigits(whole)}`;
}

/** Rounded as one would say it: `40 s`, `12 min`, `1 h 5 min`. */
export function roughly(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  if (whole < 60) return `${whole} s`;
  const minutes = Math.round(whole / 60);
  if (minutes < 60) return `${minutes} min`;
  if (minutes >= 48 * 60) return `${Math.round(minutes / (24 * 60))} days`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 === 0 ? '' : ` ${minutes % 60} min`}`;
}

export function signed(seconds: number): string {
  return Math.round(seconds) === 0 ? '0 s' : `${seconds < 0 ? '−' : '+'}${roughly(seconds)}`;
}

/** `HEAD_ON` becomes `Head on`. */
export function sentenceCase(constant: string): string {
  return constant.charAt(0).toUpperCase() + constant.slice(1).toLowerCase().replaceAll('_', ' ');
}

/** Sorts as people do: 2 before 10. */
export const byName = new Intl.Collator('en', { numeric: true }).compare;
