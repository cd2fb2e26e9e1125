// Times that a controller types, as seconds of the shift. Each reader throws what is wrong with the text.
import { NetworkClock } from '../ui/clock';
import { DAY_SECONDS, readNumber, readTimeOfDay, timeOfDayText } from '../ui/typed';

interface Timed {
  startsAt: string;
  scenario: { timeZone: string | null };
}

/** A time that lies further ahead than this is more likely one that has just gone by. */
const MOST_AHEAD_SECONDS = 20 * 3600;

export function typedMinutesSeconds(text: string): number {
  const minutes = readNumber(text.replace(/\s*min(utes?)?\s*$/i, ''));
  if (minutes === undefined || minutes < 0 || minutes > 525_600)
    throw new Error(`“${text}” is not a number of minutes. Write 20, or 2,5.`);
  return Math.round(minutes * 60);
}

/** The next time that the site's clocks show this. */
export function typedTimeSeconds(text: string, { startsAt, scenario }: Timed, nowSeconds: number): number {
  const timeOfDay = readTimeOfDay(text);
  if (timeOfDay === undefined) throw new Error(`“${text}” is not a time of day. Write 14:30.`);
  const clock = new NetworkClock(scenario.timeZone);
  const startMs = Date.parse(startsAt);
  const todayMs = Date.parse(clock.date(startMs + nowSeconds * 1000));
  const [today, tomorrow] = [0, 1].map((days) => {
    const date = new Date(todayMs + days * DAY_SECONDS * 1000).toISOString().slice(0, 10);
    return (clock.momentMs(`${date}T${timeOfDayText(timeOfDay)}`) - startMs) / 1000;
  });
  const seconds = today > nowSeconds ? today : tomorrow;
  if (seconds - nowSeconds > MOST_AHEAD_SECONDS)
    throw new Error(`${timeOfDayText(timeOfDay)} has gone by in ${clock.timeZone}. Give a later time.`);
  return seconds;
}

/** Undefined where nothing is typed. Minutes count on from the present end, if there is one, and else from now. */
export function typedEndSeconds(
  { minutes, until }: { minutes: string; until: string },
  shift: Timed,
  nowSeconds: number,
  presentEndSeconds = nowSeconds,
): number | undefined {
  if (until.trim() !== '') return typedTimeSeconds(until, shift, nowSeconds);
  return minutes.trim() === '' ? undefined : presentEndSeconds + typedMinutesSeconds(minutes);
}
