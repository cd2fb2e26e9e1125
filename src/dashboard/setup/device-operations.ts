import { FAULT } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';

export const DEVICES = graphql(`
  query Devices($networkId: ID!, $after: String) {
    network(id: $networkId) {
      timeZone
      vehicles {
        id
      }
    }
    devices(networkId: $networkId, includeVehicles: true, first: 1000, after: $after) {
      nodes {
        id
        vehicleId
        reportsAs
        protocol
        lastHeardAt
        lastAcceptedAt
        lastRefusedAt
        lastRefusal
        clockOffsetSeconds
        accuracyMeters
      }
      pageInfo {
        hasNextPage
        hasPreviousPage
        endCursor
      }
    }
  }
`);

export type ListedDevice = ResultOf<typeof DEVICES>['devices']['nodes'][number];

export const ASSIGN_DEVICE = graphql(
  `
    mutation ($input: AssignDeviceInput!) {
      assignDevice(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const CONFIGURE_DEVICE = graphql(
  `
    mutation ($input: ConfigureDeviceInput!) {
      configureDevice(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const REMOVE_DEVICE = graphql(
  `
    mutation ($input: RemoveDeviceInput!) {
      removeDevice(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);
