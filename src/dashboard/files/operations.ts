import { CHANGE, FAULT, NODE, SEGMENT } from '../api/fragments';
import { graphql, type ResultOf, type VariablesOf } from '../api/graphql';

export const PREVIEW_FILES = graphql(
  `
    query PreviewFiles($input: FilesInput!) {
      previewFiles(input: $input) {
        content
        missing
        joinCount
        shiftEffects
        leftBehind {
          message
        }
        units {
          file
          message
        }
        changes {
          ...Change
        }
        nodes {
          ...Node
        }
        segments {
          ...Segment
        }
        faults {
          ...Fault
        }
        warnings {
          ...Fault
        }
        joins {
          message
        }
        layers {
          name
          lines
          used
        }
      }
    }
  `,
  [NODE, SEGMENT, FAULT, CHANGE],
);

export const IMPORT_FILES = graphql(
  `
    mutation ImportFiles($input: ImportFilesInput!) {
      importFiles(input: $input) {
        scenario {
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

export const TARGETS = graphql(`
  query UploadTargets {
    scenarios(first: 1000) {
      nodes {
        id
        name
        version
      }
    }
    networks(first: 1000) {
      nodes {
        id
        name
      }
    }
  }
`);

export type ChosenFiles = VariablesOf<typeof PREVIEW_FILES>['input'];
export type UploadPreview = ResultOf<typeof PREVIEW_FILES>['previewFiles'];
