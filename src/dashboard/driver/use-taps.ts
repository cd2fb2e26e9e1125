// A driver's taps. The server lets each wait some seconds before it frees road, so the page keeps track meanwhile.
import { useState } from 'react';
import { mutate } from '../api/request';
import { REPORT_TAP, TAKE_BACK_TAP } from '../shifts/cab-actions';
import { limitOf, type ShownInstruction } from '../shifts/instruction';
import { useNowMs } from '../ui/use-now';

/** A second tap by mistake would report the node after, and free a road that the vehicle is still on. */
const REST_AFTER_TAP_MS = 1500;
const ANSWER_WITHIN_MS = 6000;
/** The server accepts a tap that is impossibly early, but doesn't believe it. */
const COUNTED_WITHIN_MS = 15_000;

export interface RouteTap {
  tripId: string;
  index: number;
  from: string;
  node: string;
  isStopLine: boolean;
}

export interface Taps {
  /** With what was tapped, and not yet counted, as reached. */
  instruction?: ShownInstruction | null;
  isAtLimit: boolean;
  next?: RouteTap;
  last?: RouteTap;
  isBusy: boolean;
  problem?: string;
  tap: (tap: RouteTap) => void;
  takeBack: () => void;
}

export function tapName({ node, isStopLine }: RouteTap): string {
  return isStopLine ? `the stop line before ${node}` : node;
}

export function useTaps(
  networkId: string | undefined,
  vehicleId: string,
  given?: ShownInstruction | null,
): Taps {
  const [last, setLast] = useState<RouteTap & { sentAtMs: number }>();
  const [unsent, setUnsent] = useState<RouteTap>();
  const [failure, setFailure] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const nowMs = useNowMs();

  const send = (what: string, action: () => Promise<unknown>, onSent: () => void): void => {
    setBusy(true);
    setFailure(undefined);
    answered(action()).then(
      () => {
        onSent();
        setTimeout(() => setBusy(false), REST_AFTER_TAP_MS);
      },
      (error: Error) => {
        setFailure(`${what} ${error.message}`);
        setBusy(false);
      },
    );
  };
  const vehicle = { networkId: networkId!, vehicleId };
  const tap = (tapped: RouteTap): void => {
    const { from, node, isStopLine } = tapped;
    const input = { ...vehicle, ...(isStopLine ? { from, to: node } : { node }) };
    setUnsent(tapped);
    send(
      'Not reported. Tap again.',
      () => mutate(REPORT_TAP, { input }),
      () => {
        setLast({ ...tapped, sentAtMs: Date.now() });
        setUnsent(undefined);
      },
    );
  };
  const takeBack = (): void =>
    send(
      'Not taken back. Tell the controller.',
      () => mutate(TAKE_BACK_TAP, { input: vehicle }),
      () => {
        setLast(undefined);
        setUnsent(undefined);
      },
    );

  const isOnRoute = (each?: RouteTap): each is RouteTap =>
    each !== undefined && each.tripId === given?.tripId && given.route[each.index] === each.node;
  const isLimit = (each?: RouteTap): boolean =>
    isOnRoute(each) && limitOf(given!).index === each.index && limitOf(given!).isStopLine === each.isStopLine;
  const isAhead = isOnRoute(last) && reachedBy(last) > given!.reachedIndex;
  const isUncounted = isAhead || (isOnRoute(last) && last.isStopLine && isLimit(last) && !given!.mustWait);
  const isIgnored = isUncounted && nowMs - last.sentAtMs > COUNTED_WITHIN_MS;
  const instruction = isAhead && !isIgnored ? { ...given!, reachedIndex: reachedBy(last) } : given;
  const hasArrived = isLimit(last) && !isIgnored;
  return {
    instruction,
    // The vehicle is there whether or not the server has heard.
    isAtLimit: isLimit(last) || isLimit(unsent),
    next: instruction && !hasArrived ? nextTap(instruction) : undefined,
    problem:
      failure ??
      (isIgnored
        ? `Your tap at ${tapName(last)} has not counted. Tap again, or call the controller.`
        : undefined),
    ...{ last, isBusy, tap, takeBack },
  };
}

function reachedBy({ index, isStopLine }: RouteTap): number {
  return isStopLine ? index - 1 : index;
}

/** Only the next place that the vehicle is permitted to reach. */
function nextTap({
  tripId,
  route,
  reachedIndex,
  mayLeave,
  mayReach,
}: ShownInstruction): RouteTap | undefined {
  const index = Math.max(reachedIndex + 1, 1);
  if (index > mayLeave + 1 || index >= route.length) return undefined;
  return { tripId, index, from: route[index - 1], node: route[index], isStopLine: index > mayReach };
}

/** Where there is no link, a request hangs for minutes. */
export function answered<Result>(request: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The server did not answer.')), ANSWER_WITHIN_MS);
    request.then(resolve, reject);
  });
}
