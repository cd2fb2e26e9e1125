import type { Command } from '../../../dispatch/inputs';
import { InputError } from '../../../model/fault';
import { act } from '../../../services/shifts/actions';
import type { StoredShift } from '../../../store/shifts/shifts';
import type { Context } from '../kit/context';
import { actionView, type ActionPayload, type ShiftActionInput } from './action-types';

export const INPUT = { description: 'What to do, and why.' };

/** `inputNames` says what the input calls each field of the command that it names otherwise, for the paths of faults. */
export async function perform(
  { deps, caller }: Context,
  { shiftId, reason }: ShiftActionInput,
  commandFor: (shift: StoredShift) => Command,
  inputNames: Record<string, string> = {},
): Promise<ActionPayload> {
  const action = await act(deps, shiftId, caller.name, (shift) => ({
    ...commandFor(shift),
    reason: reason ?? undefined,
  })).catch(renamingPaths(inputNames));
  return { action: actionView(action), shift: await deps.shiftStates.fresh(shiftId) };
}

function renamingPaths(inputNames: Record<string, string>): (error: unknown) => never {
  const names = new Map<unknown, string>(Object.entries(inputNames));
  return (error) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.faults.map((fault) => ({
        ...fault,
        path: fault.path.map((part, at) => (at === 0 ? (names.get(part) ?? part) : part)),
      })),
    );
  };
}

type Given<Value> = Value extends (infer Item)[]
  ? Given<Item>[]
  : Value extends object
    ? { [Key in keyof Value]: Given<NonNullable<Value[Key]>> }
    : Value;

/** In GraphQL a null is as good as a field left out. Commands know only the latter. */
export function withoutNulls<Input extends object>(input: Input): Given<Input> {
  return JSON.parse(JSON.stringify(input, (_, value: unknown) => value ?? undefined)) as Given<Input>;
}
