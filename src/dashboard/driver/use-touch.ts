import { graphql } from '../api/graphql';
import { useSubscription } from '../api/use-subscription';
import { useNowMs } from '../ui/use-now';

const DISPATCH_STATUS = graphql(`
  subscription DispatchStatus($networkId: ID!) {
    dispatchStatus(networkId: $networkId) {
      state
      allStopped
      at
      startsAt
      validForSeconds
    }
  }
`);

export const NO_CONNECTION = 'This screen has no connection, and keeps trying.';

const TROUBLES: Partial<Record<string, string>> = {
  NO_DATABASE: 'The server can’t reach its database.',
  NO_DISPATCHER: 'No server is dispatching the shift.',
};

export interface Touch {
  outOfTouch?: string;
  allStopped: boolean;
  /** How far this device's clock is ahead of the server's. */
  clockOffsetSeconds: number;
  /** From the start of the active shift, by the server's clock. */
  nowSeconds?: number;
}

/** An open connection is not enough: the server behind it must say, every few seconds, that it is dispatching. */
export function useTouch(networkId: string | undefined): Touch {
  const { data, receivedAtMs, isCurrent } = useSubscription(
    DISPATCH_STATUS,
    networkId === undefined ? undefined : { networkId },
  );
  const nowMs = useNowMs();
  if (!data || receivedAtMs === undefined)
    return { outOfTouch: NO_CONNECTION, allStopped: false, clockOffsetSeconds: 0 };
  const { state, allStopped, at, startsAt, validForSeconds } = data.dispatchStatus;
  const isSilent = nowMs - receivedAtMs > validForSeconds * 1000;
  return {
    outOfTouch: !isCurrent ? NO_CONNECTION : isSilent ? 'The server has gone silent.' : TROUBLES[state],
    allStopped,
    nowSeconds:
      startsAt === null ? undefined : (Date.parse(at) + nowMs - receivedAtMs - Date.parse(startsAt)) / 1000,
    clockOffsetSeconds: (receivedAtMs - Date.parse(at)) / 1000,
  };
}
