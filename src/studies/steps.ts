// The pieces of work that a study is cut into, and what comes of each. All is plain data, for threads and for the queue.
import type { Trip } from '../model/scenario';
import type { FrontPoint } from '../planning/plan';
import type { Disturbances } from '../simulation/disturbances';
import type { Policy } from '../simulation/simulation';
import type { Bottleneck } from './bottleneck';
import type { Variation, RoadWork, Scenarios } from './change';
import type { DrivenShift } from './drive';

/** What all steps of a study share. */
export interface StudyInputs extends Scenarios {
  disturbances: Disturbances;
  policy: Policy;
  seed: number;
}

/** A search for the best so many bays, or stretches to widen. */
export interface PlaceSearch {
  type: RoadWork['type'];
  count: number;
}

interface AnyStep {
  /** Unique in its study. */
  key: string;
  change: Variation;
  /** The key of the step whose plan it starts from, or drives. */
  from?: string;
  /** The study has an answer without it, so it is skipped once time is short. */
  isOptional: boolean;
  /** Steps of a lower rank are done first. */
  rank: number;
}

export interface PlanStep extends AnyStep {
  kind: 'plan';
  seed: number;
  /** Its length, as a share of a full search. */
  share: number;
  /** Shifts by which it is compared with other plans for the same option. They are not among those reported. */
  trialShifts: number;
  /** The searches for which it lists the places worth trying. */
  scouts?: PlaceSearch[];
  /** Nobody will ask for its plan. */
  isThrowaway?: boolean;
}

export interface DriveStep extends AnyStep {
  kind: 'drive';
  shifts: number[];
}

export type StudyStep = PlanStep | DriveStep;

export interface RoadWorkProspect {
  work: RoadWork;
  label: string;
}

export interface PlanFigures {
  makespanSeconds: number;
  lateSeconds: number;
  /** The mean over its trial shifts of the makespan and the lateness together. */
  trialSeconds?: number;
  isPastHorizon: boolean;
  bottleneck: Bottleneck;
  prospects?: RoadWorkProspect[];
}

/** A step that was skipped has only `seconds`. */
export interface StepOutcome {
  /** How long it took. */
  seconds: number;
  plan?: PlanFigures;
  /** Why there is no plan. */
  shortfall?: string;
  shifts?: DrivenShift[];
}

export const SKIPPED: StepOutcome = { seconds: 0 };

/** The large part of what a search gives, which is kept apart from its outcome. */
export interface Planned {
  plan: FrontPoint;
  /** The listed trips, where a change of the fleet gave them to other vehicles. */
  trips?: Trip[];
}

/** For a search that the study can't do without, when its time is up. */
export const SHORTEST_SEARCH_SECONDS = 0.05;

/** The length of a full search. It has one of these, or both. */
export interface SearchLength {
  seconds?: number;
  iterations?: number;
}

export interface StepTask {
  inputs: StudyInputs;
  step: StudyStep;
  from?: Planned;
  fullSearch: SearchLength;
}

export interface StepResult {
  outcome: StepOutcome;
  planned?: Planned;
}
