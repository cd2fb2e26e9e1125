import { useMemo } from 'react';
import type { VariablesOf } from '../../api/graphql';
import { mutate, RefusedRequest, request, type UserError } from '../../api/request';
import { useQuery } from '../../api/use-query';
import { useThrottled } from '../../ui/use-throttled';
import { describeFault, settle } from '../fields/faults';
import { PREVIEW_UPDATE, UPDATE_SCENARIO, type DraftPreview } from './operations';
import type { ScenarioDraft } from './draft';
import type { UnsavedEdit } from './use-draft';

const CHECK_EVERY_MS = 700;

type UpdateInput = VariablesOf<typeof UPDATE_SCENARIO>['input'];

function inputOf({ base, draft, renames }: UnsavedEdit): UpdateInput {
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
function allFaults(draft: ScenarioDraft, own: UserError[], found: UserError[]): UserError[] {
  const others = found.filter(({ path }) => !own.some((fault) => fault.path.join() === path.join()));
  return [...own, ...others].map((fault) => describeFault(draft, fault));
}

function described(draft: ScenarioDraft, own: UserError[], preview?: DraftPreview): Check {
  return {
    faults: allFaults(draft, own, preview?.faults ?? []),
    warnings: allFaults(draft, [], preview?.warnings ?? []),
    effects: [...(preview?.shiftEffects ?? []), ...(preview?.leftBehind ?? []).map(({ message }) => message)],
  };
}

export interface Check {
  faults: UserError[];
  warnings: UserError[];
  /** What saving would do to a shift under way, and to the site's other scenarios. */
  effects: string[];
}

/** What the server makes of an edit, kept up as it goes on. */
export function useCheck({ base, draft, renames }: UnsavedEdit, isWanted: boolean): Check | undefined {
  const edit = useThrottled(
    useMemo(() => ({ base, draft, renames }), [base, draft, renames]),
    CHECK_EVERY_MS,
  );
  const settled = useMemo(() => settle(edit.draft), [edit]);
  const input = useMemo(() => inputOf({ ...edit, draft: settled.draft }), [edit, settled]);
  const { data } = useQuery(PREVIEW_UPDATE, isWanted ? { input } : undefined, { keepsLast: true });
  return isWanted ? described(settled.draft, settled.faults, data?.previewScenarioUpdate) : undefined;
}

/** What saving would do beyond the scenario. Throws a `RefusedRequest` where it could not be saved. */
export async function effectsOfSaving(edit: UnsavedEdit): Promise<string[]> {
  const { draft, faults: own } = settle(edit.draft);
  const { previewScenarioUpdate } = await request(PREVIEW_UPDATE, { input: inputOf({ ...edit, draft }) });
  const { faults, effects } = described(draft, own, previewScenarioUpdate);
  if (faults.length > 0) throw new RefusedRequest(faults);
  return effects;
}

export async function saveEdit(edit: UnsavedEdit): Promise<void> {
  await mutate(UPDATE_SCENARIO, { input: inputOf({ ...edit, draft: settle(edit.draft).draft }) });
}
