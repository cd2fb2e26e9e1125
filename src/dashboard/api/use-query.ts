import {
  keepPreviousData,
  QueryClient,
  useQuery as useCachedQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import type { Operation } from './graphql';
import { request } from './request';

export const queryClient = new QueryClient({
  defaultOptions: {
    // A site has no internet, and some browsers call that being offline.
    queries: { networkMode: 'always', retry: false, staleTime: 1000, gcTime: 30_000 },
    mutations: { networkMode: 'always' },
  },
});

interface Options {
  /** Asks again so often. */
  everyMs?: number;
  /** For an answer that can't change. */
  isFixed?: boolean;
  /** Goes on showing the last answer while the one for new variables loads. */
  keepsLast?: boolean;
  /** Asks again whenever this changes. */
  version?: string | number;
}

/** Asks nothing while `variables` is undefined. */
export function useQuery<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables> | undefined,
  { everyMs, isFixed, keepsLast, version }: Options = {},
): UseQueryResult<Result> {
  const [definition] = operation.definitions;
  return useCachedQuery<Result>({
    queryKey: ['name' in definition && definition.name?.value, variables, version],
    queryFn: () => request(operation, variables!),
    enabled: variables !== undefined,
    refetchInterval: everyMs,
    ...(isFixed && { staleTime: 'static' }),
    ...(keepsLast && { placeholderData: keepPreviousData }),
  });
}

export function refreshQueries(): void {
  void queryClient.invalidateQueries();
}
