import { FAULT } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';

export const KEYS = graphql(`
  query Keys($after: String) {
    keys(first: 200, after: $after) {
      nodes {
        id
        name
        role
        networkId
        vehicleId
        createdAt
        expiresAt
        revokedAt
      }
      pageInfo {
        hasNextPage
        hasPreviousPage
        endCursor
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

export const FLEET = graphql(`
  query Fleet($id: ID!) {
    network(id: $id) {
      vehicles {
        id
      }
    }
  }
`);

export const CREATE_KEY = graphql(
  `
    mutation CreateKey($input: CreateKeyInput!) {
      createKey(input: $input) {
        secret
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const REVOKE_KEY = graphql(
  `
    mutation RevokeKey($keyId: ID!) {
      revokeKey(input: { keyId: $keyId }) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export type ListedKey = ResultOf<typeof KEYS>['keys']['nodes'][number];
export type NamedNetwork = ResultOf<typeof KEYS>['networks']['nodes'][number];

export const ROLE_NAMES: Record<ListedKey['role'], string> = {
  DEVICE: 'Driver or tracker',
  VIEWER: 'Viewer',
  CONTROLLER: 'Controller',
  ADMINISTRATOR: 'Administrator',
};
