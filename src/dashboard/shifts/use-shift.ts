// A shift in two parts: what is fixed, which is read once, and its state, which is followed.
import type { UseQueryResult } from '@tanstack/react-query';
import { useMemo } from 'react';
import { NODE, SEGMENT } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { useSubscription, type FollowedTopic } from '../api/use-subscription';
import { NetworkClock, timeOfDay, type ScreenTimeline } from '../ui/clock';
import { useNowMs } from '../ui/use-now';
import { INSTRUCTION } from './instruction';

const SHIFT = graphql(
  `
    query Shift($id: ID!) {
      shift(id: $id) {
        id
        networkId
        startsAt
        rehearsalSpeed
        isSimulated
        plannedSchedule {
          id
          makespanSeconds
        }
        scenario {
          id
          name
          timeZone
          nodes {
            ...Node
          }
          segments {
            ...Segment
          }
          vehicles {
            id
          }
        }
      }
    }
  `,
  [NODE, SEGMENT],
);

const SHIFT_UPDATED = graphql(
  `
    subscription ShiftUpdated($shiftId: ID!) {
      shiftUpdated(shiftId: $shiftId) {
        status
        endReason
        allStopped
        revision
        nowSeconds
        expectedEndSeconds
        isEndKnown
        staysOpen
        vehicles {
          vehicleId
          loaded
          latenessSeconds
          lastFixSeconds
          routeIndex
          inService
          held
          visitor
          mustConfirmStop
          lengthMeters
          aheadMeters
          place {
            node
            from
            to
            offsetMeters
          }
          instruction {
            ...Instruction
          }
        }
        restrictions {
          kind
          from
          to
          untilSeconds
          speedLimitKph
        }
        activities {
          activityId
          state
          durationSeconds
          expectedStartSeconds
          startedSeconds
          endedSeconds
          inside
          unaccountedFor
          waitsFor
          overruled
          closes {
            from
            to
          }
        }
        demands {
          demandId
          site
          quantity
          carried
          planned
          closed
        }
        evacuation {
          reason
          sinceSeconds
          expectedEndSeconds
          rescueVehicleId
          zone {
            from
            to
          }
          vehicles {
            vehicleId
            out
            to
            expectedOutSeconds
          }
        }
        openAlerts {
          id
          kind
          message
          vehicleId
          tripId
          raisedSeconds
          acknowledgedBy
        }
      }
    }
  `,
  [INSTRUCTION],
);

export type ShownShift = NonNullable<ResultOf<typeof SHIFT>['shift']>;
export type ShownShiftState = ResultOf<typeof SHIFT_UPDATED>['shiftUpdated'];
export type ShownActivity = ShownShiftState['activities'][number];
export type ShiftVehicle = ShownShiftState['vehicles'][number];
export type ShownRestriction = ShownShiftState['restrictions'][number];

export function useShift(id: string): UseQueryResult<ResultOf<typeof SHIFT>> {
  return useQuery(SHIFT, { id }, { isFixed: true });
}

export function useTimeline({ scenario: { timeZone }, startsAt }: ShownShift): ScreenTimeline {
  return useMemo(() => timeOfDay(new NetworkClock(timeZone), startsAt), [timeZone, startsAt]);
}

interface Following extends FollowedTopic<unknown> {
  state?: ShownShiftState;
  /** How long ago the state came. */
  ageSeconds: number;
}

/** A real shift sends nothing while nothing changes, so its clock is run on here, and ages of fixes grow with it. */
export function useShiftState({ id, rehearsalSpeed }: ShownShift): Following {
  const followed = useSubscription(SHIFT_UPDATED, { shiftId: id });
  const received = followed.data?.shiftUpdated;
  const nowMs = useNowMs();
  const ageSeconds = Math.max(0, nowMs - (followed.receivedAtMs ?? nowMs)) / 1000;
  const runOnSeconds = received?.status === 'ACTIVE' && rehearsalSpeed === null ? ageSeconds : 0;
  const state = useMemo(
    () => received && { ...received, nowSeconds: received.nowSeconds + runOnSeconds },
    [received, runOnSeconds],
  );
  return { ...followed, state, ageSeconds };
}
