import type { ReactNode } from 'react';
import { useAddress } from '../ui/address';
import { NetworkClock } from '../ui/clock';
import { SelectField, type Option } from '../ui/Field';
import type { PlanScenario, FollowedRun } from './operations';
import { SOLVER_NAMES } from './RunForm';

const [NEWEST, OLDER] = ['newest', 'older'];

/** One page of the scenario's searches. Its first and last entries lead to the other pages. */
export function RunChoice({
  scenario,
  runId,
  run,
}: {
  scenario: PlanScenario;
  runId: string;
  run?: FollowedRun;
}): ReactNode {
  const address = useAddress();
  const clock = new NetworkClock(scenario.timeZone);
  const { nodes: runs, pageInfo } = scenario.runs;
  const name = ({
    createdAt,
    solver,
    timeLimitSeconds,
  }: Pick<FollowedRun, 'createdAt' | 'solver' | 'timeLimitSeconds'>): string =>
    `${clock.dateTime(createdAt).slice(0, 16)} · ${SOLVER_NAMES[solver]} · ${timeLimitSeconds} s`;
  const options: (Option<string> | false)[] = [
    address.get('after') !== undefined && [NEWEST, 'Newest searches…'],
    !runs.some(({ id }) => id === runId) && [runId, run ? name(run) : '…'],
    ...runs.map((each): Option<string> => [
      each.id,
      name(each) + (each.outdated.length > 0 ? ' · outdated' : ''),
    ]),
    pageInfo.hasNextPage && [OLDER, 'Older searches…'],
  ];
  const choose = (id: string): void => {
    const page = id === NEWEST ? { after: undefined } : id === OLDER && { after: pageInfo.endCursor! };
    address.set({ plan: undefined, run: page ? undefined : id, ...page });
  };
  return (
    <div className="run-choice">
      <SelectField
        inline
        label="Showing"
        value={runId}
        options={options.filter((option) => option !== false)}
        onChange={choose}
      />
    </div>
  );
}
