import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { mutate, request } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { useSubscription } from '../api/use-subscription';
import { save } from '../files/download';
import { asFaults, FaultList } from '../ui/FaultList';
import { IconButton } from '../ui/IconButton';
import { Panel } from '../ui/Panel';
import { Empty, Loading, Pending, Spinner } from '../ui/states';
import { Table, type TableColumn } from '../ui/Table';
import { counted, elapsed, sentenceCase } from '../ui/words';
import { FleetChart } from './FleetChart';
import {
  CANCEL_STUDY,
  isUnderWay,
  STUDY_ROADS,
  STUDY_SCENARIOS,
  STUDY_UPDATED,
  type FollowedStudy,
  type StudyOption,
} from './operations';
import { findsOf, intervalOf, mayBeChance, minutes, verdictOn } from './savings';
import { StudyMap } from './StudyMap';

export function StudyResults({ studyId }: { studyId: string }): ReactNode {
  const followed = useSubscription(STUDY_UPDATED, { studyId });
  const roads = useQuery(STUDY_ROADS, { id: studyId }).data?.study;
  const study = followed.data?.studyUpdated;
  if (!study) return <Pending of={followed} />;
  const { options, fleet, omitted, failure } = study;
  const fleets = options.filter(({ kind }) => kind === 'FLEET');
  const bests = (['BAYS', 'WIDENING'] as const).flatMap(
    (kind) => options.find((one) => one.kind === kind) ?? [],
  );
  const warnings = [
    ...(failure === null ? [] : [failure]),
    ...omitted.map(({ label, reason }) => `No answer for “${label}”. ${reason}`),
    ...(roads?.outdated ?? []),
  ];

  return (
    <>
      <section className="summary study-summary" aria-label="Findings">
        <Standing study={study} />
        {fleet && <p>{fleet.message}</p>}
        {bests.map((option) => (
          <p key={option.key}>{verdictOn(option)}</p>
        ))}
        {warnings.length > 0 && <FaultList weight="warning" faults={asFaults(warnings)} />}
      </section>
      <div className="study-pictures">
        {fleets.length > 0 && (
          <Panel title="Trucks against time">
            <FleetChart options={fleets} enough={fleet?.enough} />
          </Panel>
        )}
        <Panel title="Map">{roads ? <StudyMap layout={roads.scenario} study={study} /> : <Loading />}</Panel>
      </div>
      <Panel
        title="Options"
        className="study-options"
        tools={<span className="muted push">{study.method}</span>}
      >
        {options.length > 0 ? (
          <Options study={study} />
        ) : (
          <Empty title="No option has been driven">
            {study.status === 'QUEUED' && 'The study waits for a worker. Searches for plans go first.'}
          </Empty>
        )}
      </Panel>
    </>
  );
}

function Standing({ study }: { study: FollowedStudy }): ReactNode {
  const mayControl = useMayControl();
  const cancel = useAction(() => mutate(CANCEL_STUDY, { studyId: study.id }));
  const isGoing = isUnderWay(study);
  return (
    <div className="row">
      <h2 dir="auto">{study.title}</h2>
      <span className={isGoing ? 'tag accent push' : 'tag push'} role="status">
        {isGoing && <Spinner />}
        {study.status === 'SUCCEEDED' ? 'Finished' : sentenceCase(study.status)}
      </span>
      {isGoing && <progress aria-label="Progress" value={study.progress} />}
      {isGoing && mayControl && (
        <button className="button small" onClick={() => cancel.mutate()}>
          Stop the study
        </button>
      )}
    </div>
  );
}

function Options({ study: { id, options } }: { study: FollowedStudy }): ReactNode {
  const letters = findsOf(options);
  const download = useAction(async ({ key }: StudyOption) => {
    const { study } = await request(STUDY_SCENARIOS, { id });
    const content = study?.options.find((option) => option.key === key)?.scenarioContent;
    if (content === undefined) throw new Error('The study is no longer there.');
    save(`study-${key}.json`, new Blob([content], { type: 'application/json' }));
  });
  const late: TableColumn<StudyOption> = {
    name: 'Late',
    kind: 'number',
    cell: ({ driven }) => elapsed(driven.medianLateSeconds),
  };
  const columns: TableColumn<StudyOption>[] = [
    {
      name: 'Option',
      kind: 'wrap',
      cell: (option) => (
        <>
          {letters.has(option) && <span className="tag accent">{letters.get(option)}</span>}{' '}
          <bdi>{option.label}</bdi>
          <Notes option={option} />
        </>
      ),
    },
    { name: 'Planned', kind: 'number', cell: ({ plannedSeconds }) => elapsed(plannedSeconds) },
    { name: 'Median', kind: 'number', cell: ({ driven }) => elapsed(driven.medianSeconds) },
    { name: '9 in 10 by', kind: 'number', cell: ({ driven }) => elapsed(driven.p90Seconds) },
    ...(options.some(({ driven }) => driven.medianLateSeconds > 0) ? [late] : []),
    {
      name: 'Minutes saved',
      kind: 'number',
      cell: ({ saving }) => saving && <b>{minutes(saving.seconds)}</b>,
    },
    { name: '95% interval', kind: 'number', cell: intervalOf },
    { name: 'Shifts', kind: 'number', cell: ({ driven }) => driven.shifts },
    {
      name: 'Scenario',
      kind: 'actions',
      cell: (option) => (
        <IconButton
          icon={Download}
          label={`Download the scenario: ${option.label}`}
          onClick={() => download.mutate(option)}
        />
      ),
    },
  ];
  return <Table label="Table of options" columns={columns} rows={options} keyOf={({ key }) => key} />;
}

function Notes({ option }: { option: StudyOption }): ReactNode {
  const { idleVehicles, isPastHorizon, driven } = option;
  const notes = [
    mayBeChance(option) && 'may be chance',
    idleVehicles > 0 && `${idleVehicles} left in the yard`,
    isPastHorizon && 'ends after the horizon',
    driven.unfinishedShifts > 0 && `${counted(driven.unfinishedShifts, 'shift')} not finished`,
  ].filter(Boolean);
  return notes.length > 0 && <span className="muted"> · {notes.join(', ')}</span>;
}
