import type { UseQueryResult } from '@tanstack/react-query';
import { graphql, type ResultOf } from './graphql';
import { useQuery } from './use-query';

const CALLER = graphql(`
  query Caller {
    caller {
      keyId
      name
      role
      networkId
      vehicleId
    }
  }
`);

export function useCaller(): UseQueryResult<ResultOf<typeof CALLER>> {
  return useQuery(CALLER, {});
}

/** Only decides which buttons are offered. The server checks each request. */
export function useMayControl(): boolean {
  const role = useCaller().data?.caller.role;
  return role === 'CONTROLLER' || role === 'ADMINISTRATOR';
}
