// Dates as `2026-03-02`, with no zone: the server cuts them in the one that is chosen.

export type Period = 'day' | 'week' | 'month';

export function isDate(text: string | undefined): text is string {
  return /^[12]\d{3}-\d\d-\d\d$/.test(text ?? '') && !Number.isNaN(Date.parse(text!));
}

export function daysAfter(date: string, days: number): string {
  return new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
}

/** The one that holds the date. A week begins on Monday. */
export function daysOf(period: Period, date: string): { firstDay: string; lastDay: string } {
  if (period === 'day') return { firstDay: date, lastDay: date };
  if (period === 'week') {
    const firstDay = daysAfter(date, -((new Date(date).getUTCDay() + 6) % 7));
    return { firstDay, lastDay: daysAfter(firstDay, 6) };
  }
  const firstOf = (day: string): string => `${day.slice(0, 8)}01`;
  return { firstDay: firstOf(date), lastDay: daysAfter(firstOf(daysAfter(firstOf(date), 31)), -1) };
}
