// When each job of a plan is at its face, laid out in rows so that no two bars cover each other.
import { group, max, min } from 'd3-array';
import type { ScenarioDraft } from '../setup/draft/draft';
import { jobsOf, type JobList } from '../setup/rounds/jobs';
import type { ShownSchedule } from './operations';

export interface JobBar {
  id: string;
  list: JobList;
  startSeconds: number;
  endSeconds: number;
  /** Within its face. */
  row: number;
}

export interface FaceRows {
  /** Absent for the work that is for no face. */
  face?: string;
  bars: JobBar[];
  rowCount: number;
}

export function faceRowsOf({
  scenario,
  trips,
  activities,
}: Pick<ShownSchedule, 'trips' | 'activities'> & { scenario: { content: string } }): FaceRows[] {
  // A trip begins on reaching its first stop, and is over on leaving its last. A transfer lasts as long as its drive.
  const spans = group(
    trips
      .map(({ id, demandId, visits, stopIndexes }) => ({
        id: demandId === null ? `trips ${id}` : `demands ${demandId}`,
        startSeconds: visits[stopIndexes.at(0) ?? 0].arrive,
        endSeconds: visits.at(stopIndexes.at(-1) ?? -1)!.depart,
      }))
      .concat(activities.map((activity) => ({ ...activity, id: `activities ${activity.id}` }))),
    ({ id }) => id,
  );
  const byFace = group(jobsOf(JSON.parse(scenario.content) as ScenarioDraft), ({ face }) => face);
  const faces = [...byFace].map(([face, jobs]): FaceRows => {
    const rowEnds: number[] = [];
    const bars = jobs
      .flatMap(({ id, list }) => {
        const parts = spans.get(`${list} ${id}`);
        return parts
          ? {
              id,
              list,
              startSeconds: min(parts, (part) => part.startSeconds)!,
              endSeconds: max(parts, (part) => part.endSeconds)!,
            }
          : [];
      })
      .sort((a, b) => a.startSeconds - b.startSeconds)
      .map((bar) => {
        const free = rowEnds.findIndex((endSeconds) => endSeconds <= bar.startSeconds);
        const row = free < 0 ? rowEnds.length : free;
        rowEnds[row] = bar.endSeconds;
        return { ...bar, row };
      });
    return { face, bars, rowCount: rowEnds.length };
  });
  return faces
    .filter(({ bars }) => bars.length > 0)
    .sort((a, b) => Number(a.face === undefined) - Number(b.face === undefined));
}
