import { Field, ID, Int, ObjectType } from 'type-graphql';
import { LIST_FIELDS, SCENARIO_FIELDS } from '../../../model/fields/scenario';
import type { Activity } from '../../../model/scenario';
import { NETWORK_FIELDS } from '../../../store/networks';
import { notFound } from '../../../store/rows';
import {
  currentScenarioVersions,
  loadScenarioVersions,
  type ScenarioVersion,
} from '../../../store/scenarios';
import type { Database } from '../../../store/store';
import { connectionOf } from '../kit/connection';
import type { Context } from '../kit/context';
import { declareFields, omit, recordType } from '../kit/declared';
import { NetworkContentType } from '../networks/layout-types';
import { ActivityType, TripType, tripView } from './work-types';

export const ScenarioInput = recordType(
  { name: 'Scenario', fields: SCENARIO_FIELDS },
  'input',
  'A scenario, with the fields of a scenario file.',
);

@ObjectType('Scenario', {
  description:
    "A shift's work on a network, at one version. Reached from a run or a schedule, it is the version that was planned for.",
})
export class ScenarioType extends NetworkContentType {
  @Field(() => ID, { description: 'Its id, the same for all versions.' })
  id!: string;

  @Field(() => Int, { description: 'Counts from 1, and grows with each edit.' })
  version!: number;

  @Field(() => Date, { description: 'When this version was made.' })
  updatedAt!: Date;

  @Field(() => Int, { description: 'The version of its network that its roads and fleet are from.' })
  networkVersion!: number;

  @Field(() => [TripType], { description: LIST_FIELDS.trips.description })
  trips!: TripType[];

  @Field(() => [ActivityType], { description: LIST_FIELDS.activities.description })
  activities!: Activity[];

  name!: string;
  stored!: ScenarioVersion;
}
declareFields(
  ScenarioType,
  'output',
  omit(SCENARIO_FIELDS, [...Object.keys(NETWORK_FIELDS), 'trips', 'activities']),
);

export const ScenarioConnection = connectionOf('Scenario', () => ScenarioType);

/** What a field of the type `Scenario` gives. */
export function scenarioView(stored: ScenarioVersion): ScenarioType {
  const { scenario, scenarioId: id, version, createdAt: updatedAt, networkVersion } = stored;
  const work = { trips: scenario.trips.map(tripView), activities: scenario.activities ?? [] };
  return { ...scenario, ...work, id, version, updatedAt, networkVersion, stored };
}

export async function scenarioAt({ load }: Context, versionId: string): Promise<ScenarioType> {
  const stored = await load(loadScenarioVersions, versionId);
  if (!stored) throw notFound('scenario', versionId);
  return scenarioView(stored);
}

export const OUTDATED =
  'Why it may no longer fit: its scenario or its network has changed since. Empty while it is current.';

/** For `context.load`: the current version of each. */
export async function scenariosById(
  database: Database,
  ids: readonly string[],
): Promise<Map<string, ScenarioType>> {
  const versions = await currentScenarioVersions(database, ids);
  return new Map([...versions].map(([id, version]) => [id, scenarioView(version)]));
}
