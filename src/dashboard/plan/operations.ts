import { FAULT, NODE, SEGMENT, TRIP } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';

export const SCENARIO_RUNS = graphql(
  `
    query ScenarioRuns($id: ID!, $after: String) {
      scenario(id: $id) {
        id
        name
        version
        content
        timeZone
        isOnCurrentNetwork
        warnings {
          message
        }
        pickedSchedule {
          id
          runId
          outdated
        }
        network {
          id
        }
        nodes {
          ...Node
        }
        segments {
          ...Segment
        }
        runs(first: 30, after: $after) {
          pageInfo {
            hasNextPage
            endCursor
          }
          nodes {
            id
            solver
            createdAt
            timeLimitSeconds
            outdated
          }
        }
      }
    }
  `,
  [NODE, SEGMENT],
);

export const RUN_UPDATED = graphql(`
  subscription RunUpdated($runId: ID!) {
    runUpdated(runId: $runId) {
      id
      status
      solver
      createdAt
      timeLimitSeconds
      lowerBoundSeconds
      lowerBoundReason
      failure
      shortfall
      front {
        id
        makespanSeconds
        lateSeconds
        conflictCounts {
          total
        }
      }
    }
  }
`);

export const RUN_DRIVEN = graphql(`
  subscription RunDriven($runId: ID!) {
    runDriven(runId: $runId) {
      shifts
      method
      isFinal
      failure
      recommendedScheduleId
      plans {
        scheduleId
        medianSeconds
        p90Seconds
        medianLateSeconds
        unfinishedShifts
      }
    }
  }
`);

export const SCHEDULE = graphql(
  `
    query Schedule($id: ID!) {
      schedule(id: $id) {
        id
        makespanSeconds
        totalTripSeconds
        lateSeconds
        lateness {
          tripId
          demandId
          atSeconds
          lateSeconds
          message
          explanation
        }
        warnings {
          message
        }
        activities {
          id
          startSeconds
          endSeconds
        }
        conflictCounts {
          total
          crossing
          headOn
          congestion
          overtaking
          following
        }
        conflicts {
          kind
          node
          atSeconds
          vehicleIds
          description
        }
        trips {
          ...Trip
          demandId
        }
        scenario {
          content
          startTime
          timeZone
          network {
            id
          }
          nodes {
            ...Node
          }
          segments {
            ...Segment
          }
        }
      }
    }
  `,
  [TRIP, NODE, SEGMENT],
);

/** Unlike the plan itself, this changes. */
export const STANDING = graphql(`
  query ScheduleStanding($id: ID!) {
    schedule(id: $id) {
      outdated
    }
  }
`);

export const PICK_SCHEDULE = graphql(
  `
    mutation PickSchedule($input: PickScheduleInput!) {
      pickSchedule(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const START_RUN = graphql(
  `
    mutation StartRun($input: StartRunInput!) {
      startRun(input: $input) {
        run {
          id
        }
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const CANCEL_RUN = graphql(
  `
    mutation CancelRun($runId: ID!) {
      cancelRun(input: { runId: $runId }) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export type PlanScenario = NonNullable<ResultOf<typeof SCENARIO_RUNS>['scenario']>;
export type FollowedRun = ResultOf<typeof RUN_UPDATED>['runUpdated'];
export type ShownDrivenFront = ResultOf<typeof RUN_DRIVEN>['runDriven'];
export type ShownSchedule = NonNullable<ResultOf<typeof SCHEDULE>['schedule']>;

export function isSearching({ status }: Pick<FollowedRun, 'status'>): boolean {
  return status === 'QUEUED' || status === 'RUNNING';
}
