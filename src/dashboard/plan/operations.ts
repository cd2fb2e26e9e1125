import { FAULT, NODE, SEGMENT, TRIP } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';

export const SCENARIO_RUNS = graphql(
  `
    query ScenarioRuns($id: ID!) {
      scenario(id: $id) {
        id
        name
        version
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
        runs(first: 30) {
          nodes {
            id
            solver
            createdAt
            timeLimitSeconds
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
      timeLimitSeconds
      lowerBoundSeconds
      lowerBoundReason
      failure
      shortfall
      scenario {
        version
      }
      front {
        id
        makespanSeconds
        conflictCounts {
          total
        }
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
        }
        scenario {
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
export type Run = ResultOf<typeof RUN_UPDATED>['runUpdated'];
export type Schedule = NonNullable<ResultOf<typeof SCHEDULE>['schedule']>;

export function isSearching({ status }: Pick<Run, 'status'>): boolean {
  return status === 'QUEUED' || status === 'RUNNING';
}
