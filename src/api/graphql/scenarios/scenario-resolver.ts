import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { blindBlocks } from '../../../model/coverage';
import { scenarioWarnings } from '../../../model/warnings';
import { givenScenario } from '../../../services/scenarios/check-aside';
import { problemOf } from '../../../services/scenarios/problem-of';
import { removeScenario, saveScenario } from '../../../services/scenarios/scenarios';
import { networksById } from '../../../store/networks';
import { scenarioNames, scenarioNamesOfNetworks } from '../../../store/scenarios';
import { Allow } from '../kit/allow';
import { PageArgs, byName, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { Payload, RemovalPayload } from '../kit/payload';
import { NetworkType } from '../networks/network-type';
import { ScenarioConnection, ScenarioInput, scenariosById, ScenarioType } from './scenario-type';
import { BlindBlockType, WarningType, warningView } from './warning-types';

@InputType({ description: 'A scenario to store.' })
class ImportScenarioInput {
  @Field(() => String, { nullable: true, description: "The scenario's JSON. Give this or `scenario`." })
  content?: string | null;

  @Field(() => ScenarioInput, { nullable: true, description: 'The scenario as typed input.' })
  scenario?: object | null;

  @Field(() => ID, {
    nullable: true,
    description:
      'The network that it is for, which gets a new version if its roads or fleet differ. By default, a new network. To only try a change, use `startStudy`.',
  })
  networkId?: string | null;
}

@ObjectType({ description: 'The outcome of an import.' })
class ImportScenarioPayload extends Payload {
  @Field(() => ScenarioType, { nullable: true, description: 'The new scenario.' })
  scenario?: ScenarioType;
}

@InputType({ description: 'A scenario to remove.' })
class RemoveScenarioInput {
  @Field(() => ID, { description: 'The scenario.' })
  scenarioId!: string;
}

function pageOfScenarios(
  { deps, load }: Context,
  page: PageArgs,
  entries: { id: string; name: string }[] = [],
): Promise<Page<ScenarioType>> {
  return pageOf(deps.limits, page, byName(entries), ({ id }) => load(scenariosById, id));
}

@Resolver(() => ScenarioType)
export class ScenarioResolver {
  @Allow('viewer')
  @Query(() => ScenarioType, { nullable: true, description: 'The current version of a scenario.' })
  scenario(
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
    @Ctx() { load }: Context,
  ): Promise<ScenarioType | undefined> {
    return load(scenariosById, id);
  }

  @Allow('viewer')
  @Query(() => ScenarioConnection, { description: 'All scenarios, by name.' })
  async scenarios(
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: Context,
  ): Promise<Page<ScenarioType>> {
    return pageOfScenarios(context, page, await scenarioNames(context.deps.store));
  }

  @Allow('viewer')
  @FieldResolver(() => NetworkType, { description: 'Its network, as that is now.' })
  network(
    @Root() { stored }: Pick<ScenarioType, 'stored'>,
    @Ctx() { load }: Context,
  ): Promise<NetworkType | undefined> {
    return load(networksById, stored.networkId);
  }

  @FieldResolver(() => Boolean, {
    description:
      'Whether its roads and fleet are those that its network has now. If not, see `moveScenario`.',
  })
  async isOnCurrentNetwork(
    @Root() { stored }: Pick<ScenarioType, 'stored'>,
    @Ctx() { load }: Context,
  ): Promise<boolean> {
    return (await load(networksById, stored.networkId))?.versionId === stored.networkVersionId;
  }

  @FieldResolver(() => String, {
    complexity: 10_000,
    description: 'This version as a scenario file, which `updateScenario` takes back.',
  })
  content(@Root() { stored }: Pick<ScenarioType, 'stored'>): string {
    return JSON.stringify(stored.scenario, null, 2);
  }

  @FieldResolver(() => [WarningType], { description: 'What is amiss in its work, though it is valid.' })
  warnings(@Root() { stored }: Pick<ScenarioType, 'stored'>): WarningType[] {
    return scenarioWarnings(problemOf(stored.scenario)).map(warningView);
  }

  @FieldResolver(() => [BlindBlockType], {
    description:
      "The single lanes that its readers can't tell clear. They matter where there are only readers.",
  })
  blindBlocks(@Root() { stored }: Pick<ScenarioType, 'stored'>): BlindBlockType[] {
    return blindBlocks(stored.scenario);
  }

  @Allow('controller')
  @Mutation(() => ImportScenarioPayload, {
    description: 'Stores a scenario, or gives all of its faults and stores nothing.',
  })
  async importScenario(
    @Arg('input', () => ImportScenarioInput, { description: 'The scenario.' })
    { networkId, ...given }: ImportScenarioInput,
    @Ctx() { deps, load, caller }: Context,
  ): Promise<ImportScenarioPayload> {
    const scenario = await givenScenario(deps, given);
    return {
      scenario: await load(
        scenariosById,
        await saveScenario(deps, scenario, { networkId, author: caller.name }),
      ),
    };
  }

  @Allow('controller')
  @Mutation(() => RemovalPayload, {
    description: 'Removes a scenario and cancels its unfinished runs. Its schedules and shifts stay.',
  })
  async removeScenario(
    @Arg('input', () => RemoveScenarioInput, { description: 'The scenario.' })
    { scenarioId }: RemoveScenarioInput,
    @Ctx() { deps }: Context,
  ): Promise<RemovalPayload> {
    await removeScenario(deps, scenarioId);
    return { removedId: scenarioId };
  }
}

@Resolver(() => NetworkType)
export class NetworkScenariosResolver {
  @Allow('viewer')
  @FieldResolver(() => ScenarioConnection, { description: 'Its scenarios, by name.' })
  async scenarios(
    @Root() { id }: { id: string },
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: Context,
  ): Promise<Page<ScenarioType>> {
    return pageOfScenarios(context, page, await context.load(scenarioNamesOfNetworks, id));
  }
}
