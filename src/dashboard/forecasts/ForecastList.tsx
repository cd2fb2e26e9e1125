import { useState, type ReactNode } from 'react';
import type { ScreenTimeline } from '../ui/clock';
import { Figure } from '../ui/Figure';
import { Scroll } from '../ui/Panel';
import { quantity } from '../ui/words';
import { chanceText, chanceTone, deadlineText, jobName, leastChanceOf, rangeText } from './forecast-words';
import type { ShownForecast, ShownJob } from './use-forecast';
import './forecasts.css';

const JOBS_AT_ONCE = 50;

interface Props {
  forecast?: ShownForecast;
  timeline: ScreenTimeline;
}

/** For the shift's summary. */
export function LikelyEnd({ forecast, timeline }: Props): ReactNode {
  const end = forecast?.jobs.find(({ kind }) => kind === 'SHIFT')?.end;
  if (!end) return null;
  return (
    <Figure name="Likely end">
      <span className="likely-end" title="Four ends in five fall within this range.">
        {rangeText(end, timeline)}
      </span>
    </Figure>
  );
}

/** The name of the list's tab, in the tone of its least likely deadline. */
export function ForecastName({ forecast }: Pick<Props, 'forecast'>): ReactNode {
  const tone = chanceTone(
    (forecast?.jobs ?? []).reduce((least, job) => Math.min(least, leastChanceOf(job)), 1),
  );
  return <span className={tone ? `${tone}-text` : undefined}>Forecast</span>;
}

/** Deadlines in doubt come first, and then the larger jobs, each by its end. */
function rankOf(job: ShownJob): number {
  if (job.kind === 'SHIFT') return -3;
  return chanceTone(leastChanceOf(job)) ? -2 : job.deadlines.length > 0 ? -1 : Number(job.kind === 'TRIP');
}

export function ForecastList({ forecast, timeline, isActive }: Props & { isActive: boolean }): ReactNode {
  const [shownCount, setShownCount] = useState(JOBS_AT_ONCE);
  const jobs = (forecast?.jobs ?? []).toSorted(
    (a, b) => rankOf(a) - rankOf(b) || (a.end?.medianSeconds ?? 0) - (b.end?.medianSeconds ?? 0),
  );
  const nothing = !isActive
    ? 'The shift is over.'
    : forecast
      ? 'No work is left.'
      : 'The first forecast is being made.';
  return (
    <Scroll label="List of forecasts">
      <ul className="entries forecasts">
        {jobs.slice(0, shownCount).map((job) => (
          <Job key={`${job.kind} ${job.jobId}`} job={job} timeline={timeline} />
        ))}
        {jobs.length > shownCount && (
          <li>
            <button className="button small" onClick={() => setShownCount(shownCount + JOBS_AT_ONCE)}>
              Show more ({quantity(jobs.length - shownCount)} left)
            </button>
          </li>
        )}
        <li className="muted">
          {forecast && jobs.length > 0
            ? `Four ends in five fall within their range. As of ${timeline.time(forecast.atSeconds)}.`
            : nothing}
        </li>
      </ul>
    </Scroll>
  );
}

function Job({ job, timeline }: { job: ShownJob; timeline: ScreenTimeline }): ReactNode {
  const { end, deadlines, blockedBy, cause } = job;
  return (
    <li aria-label={jobName(job)}>
      <div className="grow">
        <p className="job">
          <b dir="auto">{jobName(job)}</b> <span>{end ? rangeText(end, timeline) : 'Unknown'}</span>
        </p>
        {blockedBy !== null && <p className="warning-text">{blockedBy}</p>}
        {deadlines.map((deadline, at) => (
          <p key={at}>
            <span className={`tag ${chanceTone(deadline.chance) || ''}`}>{chanceText(deadline.chance)}</span>{' '}
            {deadlineText(deadline, timeline)}
          </p>
        ))}
        {cause !== null && <p className="muted">The main cause is {cause}.</p>}
      </div>
    </li>
  );
}
