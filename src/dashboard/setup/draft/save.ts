import { useMemo } from 'react';
import type { VariablesOf } from '../../api/graphql';
import { mutate, Refusal, request, type Fault } from '../../api/request';
import { useQuery } from '../../api/use-query';
import { useThrottled } from '../../ui/use-throttled';
import { describeFault, settle } from '../fields/faults';
import { PREVIEW_UPDATE, UPDATE_SCENARIO, type UpdatePreview } from './operations';
import type { Draft } from './draft';
import type { Edit } from './use-draft';

const CHECK_EVERY_MS = 700;

type UpdateInput = VariablesOf<typeof UPDATE_SCENARIO>['input'];

function inputOf({ base, draft, renames }: Edit): UpdateInput {
  return {
    scenarioId: base.id,
    expectedVersion: base.version,
    content: JSON.stringify(draft),
    moveOthers: true,
    renames: renames.flatMap(({ list, from, to }) =>
      (list === 'nodes' || list === 'vehicles') && draft[list]?.some(({ id }) => id === to)
        ? { list: list === 'nodes' ? ('NODES' as const) : ('VEHICLES' as const), from, to }
        : [],
    ),
  };
}

/** The server says of unreadable text only that it is no number, so the advice found here takes its place. */
function allFaults(draft: Draft, own: Fault[], found: Fault[]): Fault[] {
  const others = found.filter(({ path }) => !own.some((fault) => fault.path.join() === path.join()));
  return [...own, ...others].map((fault) => describeFault(draft, fault));
}

function described(draft: Draft, own: Fault[], preview?: UpdatePreview): Check {
  return {
    faults: allFaults(draft, own, preview?.faults ?? []),
    warnings: allFaults(draft, [], preview?.warnings ?? []),
    effects: [...(preview?.shiftEffects ?? []), ...(preview?.leftBehind ?? []).map(({ message }) => message)],
  };
}

export interface Check {
  faults: Fault[];
  warnings: Fault[];
  /** What saving would do to a shift under way, and to the site's other scenarios. */
  effects: string[];
}

/** What the server makes of an edit, kept up as it goes on. */
export function useCheck({ base, draft, renames }: Edit, isWanted: boolean): Check | undefined {
  const edit = useThrottled(
    useMemo(() => ({ base, draft, renames }), [base, draft, renames]),
    CHECK_EVERY_MS,
  );
  const settled = useMemo(() => settle(edit.draft), [edit]);
  const input = useMemo(() => inputOf({ ...edit, draft: settled.draft }), [edit, settled]);
  const { data } = useQuery(PREVIEW_UPDATE, isWanted ? { input } : undefined, { keepsLast: true });
  return isWanted ? described(settled.draft, settled.faults, data?.previewScenarioUpdate) : undefined;
}

/** What saving would do beyond the scenario. Throws a `Refusal` where it could not be saved. */
export async function effectsOfSaving(edit: Edit): Promise<string[]> {
  const { draft, faults: own } = settle(edit.draft);
  const { previewScenarioUpdate } = await request(PREVIEW_UPDATE, { input: inputOf({ ...edit, draft }) });
  const { faults, effects } = described(draft, own, previewScenarioUpdate);
  if (faults.length > 0) throw new Refusal(faults);
  return effects;
}

export async function saveEdit(edit: Edit): Promise<void> {
  await mutate(UPDATE_SCENARIO, { input: inputOf({ ...edit, draft: settle(edit.draft).draft }) });
}
