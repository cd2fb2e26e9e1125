import { NEVER } from './roads';

/** How one trip weighs its own time against that of others. Moves draw it at random, which varies their routes. */
export interface Style {
  /** The most that the trip may make itself or another late. */
  lateLimitSeconds: number;
  /** How far back in time it may go ahead of another vehicle. */
  reachSeconds: number;
  /** Goes behind everybody everywhere: slow, but sure to find a route where no later trip is in yet. */
  goesLast: boolean;
  // Weights, against one second of the greater of its own lateness and that of others.
  lesserLateWeight: number;
  arrivalWeight: number;
  pushWeight: number;
  detourWeight: number;
  bayStayWeight: number;
  /** The share of places that it is forbidden. */
  blindShare: number;
  labelLimit: number;
}

export const PLAIN_STYLE: Style = {
  lateLimitSeconds: 400,
  reachSeconds: 400,
  goesLast: false,
  lesserLateWeight: 0.5,
  arrivalWeight: 0.1,
  pushWeight: 2,
  detourWeight: 0.1,
  bayStayWeight: 2,
  blindShare: 0,
  labelLimit: 30_000,
};

export const LAST_RESORT: Style = {
  ...PLAIN_STYLE,
  goesLast: true,
  lateLimitSeconds: NEVER,
  labelLimit: Infinity,
};
