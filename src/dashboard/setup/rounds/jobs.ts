// A scenario's trips, demands and activities, by the face that each is for.
import type { SegmentEnds } from '../../../model/scenario';
import { stopsOf } from '../../../model/stops';
import { entryName, type ScenarioDraft, type DraftEntry } from '../draft/draft';

export const JOB_LISTS = ['trips', 'demands', 'activities'] as const;
export type JobList = (typeof JOB_LISTS)[number];

export interface FaceJob {
  id: string;
  list: JobList;
  entry: DraftEntry;
  after: string[];
  /** Absent for work that is for no face, such as a crew's round or road repairs. */
  face?: string;
}

/** Each comes after those that it waits for. */
export function jobsOf(scenario: ScenarioDraft): FaceJob[] {
  const faces = new Set(scenario.nodes?.filter(({ kind }) => kind === 'site').map(entryName));
  const jobs = JOB_LISTS.flatMap((list) =>
    (scenario[list] ?? []).map((entry): FaceJob => {
      const face = stopsOf(entry).find(({ node }) => node === entry.site || faces.has(node))?.node;
      return { id: entryName(entry), list, entry, after: (entry.after ?? []) as string[], face };
    }),
  );
  const byId = new Map(jobs.map((job) => [job.id, job]));
  const follower = new Map(
    jobs.flatMap((job) => (job.face === undefined ? [] : job.after.map((id) => [id, job]))),
  );
  const ordered = new Set<FaceJob>();
  const seen = new Set<FaceJob>();
  const place = (job?: FaceJob): void => {
    if (!job || seen.has(job)) return;
    seen.add(job);
    for (const id of job.after) place(byId.get(id));
    // An activity has no place of its own. A blast closes the next face too, so the order of work tells best.
    if (job.list === 'activities') {
      const closed = ((job.entry.closes ?? []) as SegmentEnds[]).flatMap(({ from, to }) => [from, to]);
      const before = job.after.flatMap((id) => byId.get(id)?.face ?? []);
      job.face = follower.get(job.id)?.face ?? before.at(0) ?? closed.find((node) => faces.has(node));
    }
    ordered.add(job);
  };
  jobs.forEach(place);
  return [...ordered];
}
