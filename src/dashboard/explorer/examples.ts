export interface Example {
  name: string;
  /** Its variables are filled in with ids from this server. */
  text: string;
}

export const EXAMPLES: Example[] = [
  {
    name: 'List the scenarios',
    text: `query {
  scenarios(first: 10) {
    nodes { id name network { id version } }
  }
}`,
  },
  {
    name: 'Read roads and fleet',
    text: `query ($networkId: ID!) {
  network(id: $networkId) {
    segments { from to lengthMeters lanes }
    vehicles { vehicleId kind speedKph }
  }
}`,
  },
  {
    name: 'Plan a scenario',
    text: `mutation ($scenarioId: ID!) {
  startRun(input: { scenarioId: $scenarioId, timeLimitSeconds: 2 }) {
    run { id status }
    userErrors { message }
  }
}`,
  },
  {
    name: 'Follow the last search',
    text: `subscription ($runId: ID!) {
  runUpdated(runId: $runId) {
    status
    front { id makespanSeconds conflictCounts { total } }
  }
}`,
  },
  {
    name: 'Read where vehicles are',
    text: `query ($networkId: ID!) {
  positions(networkId: $networkId) {
    vehicleId at node from to offsetMeters
  }
}`,
  },
  {
    name: 'Follow the last shift',
    text: `subscription ($shiftId: ID!) {
  shiftUpdated(shiftId: $shiftId) {
    status
    revision
    openAlerts { message }
  }
}`,
  },
];
