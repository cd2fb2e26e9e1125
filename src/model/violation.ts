export type HardRule =
  | 'trips'
  | 'demand'
  | 'route'
  | 'timeStep'
  | 'drivingTime'
  | 'dwell'
  | 'holding'
  | 'earliestStart'
  | 'turnaround'
  | 'departureGap'
  | 'departureOrder'
  | 'horizon'
  | 'notBefore'
  | 'size'
  | 'offDuty'
  | 'activities'
  | 'closed'
  | 'after';

/** A breach of a hard rule, which makes a schedule invalid. */
export interface Violation {
  rule: HardRule;
  /** Who, where and when, in words. */
  message: string;
  trip?: string;
  activity?: string;
  node?: string;
  atSeconds?: number;
}
