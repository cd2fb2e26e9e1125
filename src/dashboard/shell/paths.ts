// The address of each view. People bookmark these, so none may ever be dropped.
import { query } from '../ui/address';

export const paths = {
  scenarios: '/scenarios',
  upload: '/upload',
  keys: '/keys',
  webhooks: '/webhooks',
  explorer: '/graphql',
  plan: (scenarioId: string) => `/scenarios/${scenarioId}/plan`,
  studies: (scenarioId: string) => `/scenarios/${scenarioId}/studies`,
  setup: (scenarioId: string) => `/scenarios/${scenarioId}/setup`,
  live: (shiftId: string) => `/shifts/${shiftId}/live`,
  networkLive: (networkId: string) => `/sites/${networkId}/live`,
  diagrams: (shiftId: string) => `/shifts/${shiftId}/diagrams`,
  history: (networkId: string) => `/sites/${networkId}/history`,
  outcomes: (networkId: string) => `/sites/${networkId}/outcomes`,
  report: (networkId: string, shift?: string) => `/sites/${networkId}/report${query({ shift })}`,
  replay: (networkId: string) => `/sites/${networkId}/replay`,
  // A vehicle's id can be any text, `..` or `a/b` too, so it goes in the query and not in the path.
  shiftDriver: (shiftId: string, vehicle?: string) => `/shifts/${shiftId}/driver${query({ vehicle })}`,
  networkDriver: (networkId: string, vehicle?: string) => `/sites/${networkId}/driver${query({ vehicle })}`,
};
