import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type { Demand, Holding, Leg, Rules, VehicleKind, Work } from '../../../model/scenario';
import { notFound } from '../../../store/rows';
import { loadScenarioVersions, type ScenarioVersion } from '../../../store/scenarios';
import { connectionOf } from '../kit/connection';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';
import { NetworkContentType, VehicleKindEnum } from '../networks/layout-types';

export const LegEnum = enumOf<Leg>('Leg', 'A half of a trip.', {
  outbound: 'From its start to its site.',
  return: 'From its site to its end.',
});

const HoldingEnum = enumOf<Holding>('Holding', 'Where a plan may make vehicles wait once they have left.', {
  none: 'Nowhere.',
  bays: 'In passing bays and at their site.',
  anywhere: 'Also at the stop line before any node.',
});

@ObjectType('ConflictCaps', { description: 'The most conflicts that a schedule may have. Null sets no cap.' })
class ConflictCapsType {
  @Field(() => Int, { nullable: true, description: 'Of all kinds.' })
  total?: number;

  @Field(() => Int, { nullable: true, description: 'Crossings.' })
  crossing?: number;

  @Field(() => Int, { nullable: true, description: 'Head-on conflicts.' })
  headOn?: number;

  @Field(() => Int, { nullable: true, description: 'Congestions.' })
  congestion?: number;

  @Field(() => Int, { nullable: true, description: 'Overtakings.' })
  overtaking?: number;

  @Field(() => Int, { nullable: true, description: 'Cases of following too closely.' })
  following?: number;
}

@ObjectType('Rules', { description: 'The traffic rules of a scenario.' })
class RulesType implements Rules {
  @Field(() => Int, { description: 'Every time in a plan is a multiple of this.' })
  timeStepSeconds!: number;

  @Field(() => Int, { description: 'The least time between two vehicles at a junction.' })
  junctionClearanceSeconds!: number;

  @Field(() => Int, { description: 'The least time between opposite directions in a single lane.' })
  opposingClearanceSeconds!: number;

  @Field(() => Int, { description: 'The least time between vehicles that follow each other.' })
  followingGapSeconds!: number;

  @Field(() => Int, { description: 'The least time between departures.' })
  minDepartureGapSeconds!: number;

  @Field(() => Int, { nullable: true, description: 'The most time between departures.' })
  maxDepartureGapSeconds?: number;

  @Field(() => Boolean, { description: 'Whether trips leave in the order that they are listed.' })
  fixedDepartureOrder!: boolean;

  @Field(() => HoldingEnum, { description: 'Where vehicles may wait.' })
  holding!: Holding;

  @Field(() => Int, { nullable: true, description: 'When every trip must have ended.' })
  horizonSeconds?: number;

  @Field(() => ConflictCapsType, { nullable: true, description: 'Caps on conflicts.' })
  maxConflicts?: ConflictCapsType;
}

@ObjectType()
abstract class WorkType implements Work {
  @Field(() => ID, { description: 'The id from the scenario. It is unique only within it.' })
  id!: string;

  @Field(() => ID, { description: 'The node where the vehicle loads or unloads.' })
  site!: string;

  @Field(() => Int, { description: 'How long it stays at the site.' })
  dwellSeconds!: number;

  @Field(() => Int, { description: 'The earliest departure, from the start of the shift.' })
  earliestStartSeconds!: number;

  @Field(() => Int, { description: 'How long the vehicle needs afterwards, before its next trip.' })
  turnaroundSeconds!: number;

  @Field(() => LegEnum, { description: 'The leg that is driven loaded.' })
  loadedLeg!: Leg;
}

@ObjectType('Trip', { description: "One vehicle's drive to a site and on to its end." })
class TripType extends WorkType {
  @Field(() => ID, { description: 'The node where it starts.' })
  from!: string;

  @Field(() => ID, { description: 'The node where it ends.' })
  to!: string;

  @Field(() => ID, { description: 'The vehicle that drives it.' })
  vehicleId!: string;
}

@ObjectType('Demand', { description: 'A quantity to move, for which the planner makes trips.' })
class DemandType extends WorkType implements Demand {
  @Field(() => VehicleKindEnum, { description: 'The kind of vehicle that may serve it.' })
  kind!: VehicleKind;

  @Field(() => Float, { description: "How much, in the unit of the vehicles' capacities." })
  quantity!: number;
}

@ObjectType('Scenario', {
  description:
    "A shift's work on a network, at one version. Reached from a run or a schedule, it is the version that was planned for.",
})
export class ScenarioType extends NetworkContentType {
  @Field(() => ID, { description: 'Its id, the same for all versions.' })
  id!: string;

  @Field(() => String, { description: 'Its name.' })
  name!: string;

  @Field(() => Int, { description: 'Counts from 1, and grows with each edit.' })
  version!: number;

  @Field(() => Date, { description: 'When this version was made.' })
  updatedAt!: Date;

  @Field(() => Int, { description: 'The version of its network that its roads and fleet are from.' })
  networkVersion!: number;

  @Field(() => RulesType, { description: 'Its traffic rules.' })
  rules!: Rules;

  @Field(() => [TripType], { description: 'Its listed trips, in the order that they were given.' })
  trips!: TripType[];

  @Field(() => [DemandType], { description: 'Its demands, in the order that they were given.' })
  demands!: Demand[];

  stored!: ScenarioVersion;
}

export const ScenarioConnection = connectionOf('Scenario', () => ScenarioType);

/** What a field of the type `Scenario` gives. */
export function scenarioView(stored: ScenarioVersion): ScenarioType {
  const { scenario, scenarioId: id, version, createdAt: updatedAt, networkVersion } = stored;
  const trips = scenario.trips.map((trip) => ({ ...trip, vehicleId: trip.vehicle }));
  return { ...scenario, id, version, updatedAt, networkVersion, trips, stored };
}

export async function scenarioAt({ load }: Context, versionId: string): Promise<ScenarioType> {
  const stored = await load(loadScenarioVersions, versionId);
  if (!stored) throw notFound('scenario', versionId);
  return scenarioView(stored);
}
