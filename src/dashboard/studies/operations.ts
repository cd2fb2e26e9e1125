import { FAULT, NODE, SEGMENT } from '../api/fragments';
import { graphql, type ResultOf, type VariablesOf } from '../api/graphql';
import { mutate } from '../api/request';

export const SCENARIO_STUDIES = graphql(
  `
    query ScenarioStudies($id: ID!, $after: String) {
      scenario(id: $id) {
        id
        name
        version
        content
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
        vehicles {
          kind
        }
      }
      studies(scenarioId: $id, first: 30, after: $after) {
        pageInfo {
          hasNextPage
          hasPreviousPage
          endCursor
        }
        nodes {
          id
          title
          createdAt
        }
      }
    }
  `,
  [NODE, SEGMENT],
);

/** The roads as they were when it was made. */
export const STUDY_ROADS = graphql(
  `
    query StudyRoads($id: ID!) {
      study(id: $id) {
        outdated
        scenario {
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
  [NODE, SEGMENT],
);

export const STUDY_UPDATED = graphql(`
  subscription StudyUpdated($studyId: ID!) {
    studyUpdated(studyId: $studyId) {
      id
      title
      status
      progress
      shifts
      method
      failure
      omitted {
        label
        reason
      }
      fleet {
        enough
        message
        bottleneck {
          nodes
        }
      }
      options {
        key
        label
        kind
        fleetSize
        idleVehicles
        stretches
        plannedSeconds
        isPastHorizon
        bays {
          from
          to
          offsetMeters
        }
        driven {
          medianSeconds
          p90Seconds
          medianLateSeconds
          shifts
          unfinishedShifts
        }
        saving {
          seconds
          lowSeconds
          highSeconds
        }
      }
    }
  }
`);

export const STUDY_SCENARIOS = graphql(`
  query StudyScenarios($id: ID!) {
    study(id: $id) {
      options {
        key
        scenarioContent
      }
    }
  }
`);

const START_STUDY = graphql(
  `
    mutation StartStudy($input: StartStudyInput!) {
      startStudy(input: $input) {
        study {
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

export const CANCEL_STUDY = graphql(
  `
    mutation CancelStudy($studyId: ID!) {
      cancelStudy(input: { studyId: $studyId }) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export type StudyInput = VariablesOf<typeof START_STUDY>['input'];
export type StudiedScenario = NonNullable<ResultOf<typeof SCENARIO_STUDIES>['scenario']>;
export type FollowedStudy = ResultOf<typeof STUDY_UPDATED>['studyUpdated'];
export type StudyOption = FollowedStudy['options'][number];

/** Gives its id. */
export async function startStudy(input: StudyInput): Promise<string> {
  return (await mutate(START_STUDY, { input })).study!.id;
}

export function isUnderWay({ status }: FollowedStudy): boolean {
  return status === 'QUEUED' || status === 'RUNNING';
}
