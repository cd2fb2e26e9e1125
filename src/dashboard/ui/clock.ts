// Times of day, always in the site's zone and never in the browser's.
import { elapsed } from './words';

type Moment = string | number;

export class NetworkClock {
  readonly timeZone: string;
  private readonly format: Intl.DateTimeFormat;

  /** A site that names no zone keeps UTC. */
  constructor(timeZone?: string | null) {
    this.timeZone = timeZone ?? 'UTC';
    // Swedish happens to write dates as ISO 8601 does: 2026-03-01 14:05:09.
    this.format = new Intl.DateTimeFormat('sv-SE', {
      timeZone: this.timeZone,
      dateStyle: 'short',
      timeStyle: 'medium',
    });
  }

  dateTime(moment: Moment): string {
    return this.format.format(new Date(moment));
  }

  date(moment: Moment): string {
    return this.dateTime(moment).slice(0, 10);
  }

  /** To the second. */
  time(moment: Moment): string {
    return this.dateTime(moment).slice(11);
  }

  minute(moment: Moment): string {
    return this.time(moment).slice(0, 5);
  }

  /** How far the site's clocks are ahead of UTC. */
  offsetMs(momentMs: number): number {
    return asUtcMs(this.dateTime(momentMs)) - Math.floor(momentMs / 1000) * 1000;
  }

  /** The moment at which the site's clocks show `2026-03-01T14:05`; NaN for other text, and before 1970. */
  momentMs(wallTime: string): number {
    const wallMs = asUtcMs(wallTime);
    // A year that is being typed passes through 0002, which the format would not give back in four digits.
    if (!(wallMs >= 0)) return NaN;
    // Twice, as the offset may change between the first guess and the moment itself.
    return wallMs - this.offsetMs(wallMs - this.offsetMs(wallMs));
  }
}

function asUtcMs(wallTime: string): number {
  return /^\d{4}-/.test(wallTime) ? Date.parse(`${wallTime.replace(' ', 'T')}Z`) : NaN;
}

/** How a schedule's seconds are shown: as time since the start in a plan, and as time of day in a shift. */
export interface ScreenTimeline {
  time: (seconds: number) => string;
  minute: (seconds: number) => string;
  /** Added to a time, it makes whole hours fall on multiples of 3600. */
  phaseSeconds: number;
}

export const SINCE_START: ScreenTimeline = {
  time: elapsed,
  minute: (seconds) => elapsed(seconds).slice(0, -3),
  phaseSeconds: 0,
};

export function timeOfDay(clock: NetworkClock, startsAt: string): ScreenTimeline {
  const startMs = Date.parse(startsAt);
  return {
    time: (seconds) => clock.time(startMs + Math.round(seconds * 1000)),
    minute: (seconds) => clock.minute(startMs + Math.round(seconds * 1000)),
    phaseSeconds: ((startMs + clock.offsetMs(startMs)) / 1000) % 86_400,
  };
}
