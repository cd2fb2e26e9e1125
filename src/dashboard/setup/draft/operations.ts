import { FAULT } from '../../api/fragments';
import { graphql, type ResultOf } from '../../api/graphql';

export const SCENARIO_FILE = graphql(`
  query ScenarioFile($id: ID!) {
    scenario(id: $id) {
      id
      name
      version
      content
      isOnCurrentNetwork
      warnings {
        message
        path
      }
      network {
        id
      }
    }
  }
`);

export const PREVIEW_UPDATE = graphql(
  `
    query PreviewUpdate($input: UpdateScenarioInput!) {
      previewScenarioUpdate(input: $input) {
        faults {
          ...Fault
        }
        warnings {
          ...Fault
        }
        shiftEffects
        leftBehind {
          message
        }
      }
    }
  `,
  [FAULT],
);

export const UPDATE_SCENARIO = graphql(
  `
    mutation UpdateScenario($input: UpdateScenarioInput!) {
      updateScenario(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export type ScenarioFile = NonNullable<ResultOf<typeof SCENARIO_FILE>['scenario']>;
export type DraftPreview = ResultOf<typeof PREVIEW_UPDATE>['previewScenarioUpdate'];
