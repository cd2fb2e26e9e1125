import { FAULT } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';

export const WEBHOOKS = graphql(`
  query Webhooks($after: String) {
    webhooks(first: 10, after: $after) {
      nodes {
        id
        networkId
        url
        kinds
        deliveries(first: 50) {
          totalCount
          nodes {
            id
            type
            createdAt
            attempts
            dueAt
            deliveredAt
            outcome
          }
        }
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
        timeZone
      }
    }
  }
`);

export const CREATE_WEBHOOK = graphql(
  `
    mutation CreateWebhook($input: CreateWebhookInput!) {
      createWebhook(input: $input) {
        secret
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const REMOVE_WEBHOOK = graphql(
  `
    mutation RemoveWebhook($webhookId: ID!) {
      removeWebhook(input: { webhookId: $webhookId }) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export type ShownWebhook = ResultOf<typeof WEBHOOKS>['webhooks']['nodes'][number];
export type WebhookNetwork = ResultOf<typeof WEBHOOKS>['networks']['nodes'][number];

export const KIND_NAMES: Record<ShownWebhook['kinds'][number], string> = {
  SHIFT: 'Shifts',
  TRIP: 'Trips',
  ACTIVITY: 'Activities',
  ALERT: 'Alerts',
  CONFLICT: 'Conflicts',
};
