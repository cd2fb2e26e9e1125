// What a driver can say, and a controller for a driver.
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';

export const REPORT_TAP = graphql(
  `
    mutation ($input: ReportTapInput!) {
      reportTap(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const TAKE_BACK_TAP = graphql(
  `
    mutation ($input: TakeBackTapInput!) {
      takeBackTap(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const CONFIRM_STOPPED = graphql(
  `
    mutation ($input: ConfirmStoppedInput!) {
      confirmStopped(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);
