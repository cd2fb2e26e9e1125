import { SINCE_START, NetworkClock, timeOfDay, type ScreenTimeline } from '../ui/clock';

/** Times of day where the scenario has a start time, and else time since the start. */
export function timelineOf(startTime: string | null): ScreenTimeline {
  return startTime === null ? SINCE_START : timeOfDay(new NetworkClock('UTC'), `2000-01-01T${startTime}Z`);
}

/** The server's sentences give times since the start, as in `At 1:05:00`. */
export function withTimes(message: string, { time }: ScreenTimeline): string {
  return message.replace(
    /(?<=\b(?:at|before) )(\d+):([0-5]\d):([0-5]\d)\b/gi,
    (_, hours: string, minutes: string, seconds: string) =>
      time(Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)),
  );
}
