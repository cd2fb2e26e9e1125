import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { ValueStore } from './store';
import { refreshQueries } from './use-query';

/** The last action that failed, which the frame shows until it is dismissed. */
export const failedAction = new ValueStore<Error | undefined>(undefined);

/**
 * Something that the user does. Whatever is on the screen is read again afterwards. A failure is shown by the frame,
 * unless the caller says that it shows it.
 */
export function useAction<Input = void, Result = unknown>(
  action: (input: Input) => Promise<Result>,
  { showsOwnError = false } = {},
): UseMutationResult<Result, Error, Input> {
  return useMutation({
    mutationFn: action,
    onMutate: () => failedAction.set(undefined),
    onError: (error) => showsOwnError || failedAction.set(error),
    onSuccess: refreshQueries,
  });
}
