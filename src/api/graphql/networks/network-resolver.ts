import { Arg, Args, Ctx, Field, ID, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import {
  removeNetwork,
  removeVehicle,
  saveVehicle,
  updateNetwork,
} from '../../../services/scenarios/networks';
import { networkNames, networksById } from '../../../store/networks';
import { Allow } from '../kit/allow';
import { PageArgs, byName, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { RemovalPayload } from '../kit/payload';
import { EditPayload } from './change-types';
import {
  RemoveNetworkInput,
  RemoveVehicleInput,
  SaveVehicleInput,
  UpdateNetworkInput,
} from './network-inputs';
import { NetworkConnection, NetworkType } from './network-type';

@ObjectType({ description: 'The outcome of a change to a network.' })
class NetworkPayload extends EditPayload {
  @Field(() => NetworkType, { nullable: true, description: 'The network after the change.' })
  network?: NetworkType;
}

const MOVES_SCENARIOS =
  "The scenarios on the network's current version move to the new one. Past schedules stay as they are.";

@Resolver(() => NetworkType)
export class NetworkResolver {
  @Allow('viewer')
  @Query(() => NetworkType, { nullable: true, description: 'A network by its id.' })
  network(
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
    @Ctx() { load }: Context,
  ): Promise<NetworkType | undefined> {
    return load(networksById, id);
  }

  @Allow('viewer')
  @Query(() => NetworkConnection, { description: 'All networks, by name.' })
  async networks(
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps, load }: Context,
  ): Promise<Page<NetworkType>> {
    return pageOf(deps.limits, page, byName(await networkNames(deps.store)), ({ id }) =>
      load(networksById, id),
    );
  }

  @Allow('controller')
  @Mutation(() => NetworkPayload, { description: `Changes a network. ${MOVES_SCENARIOS}` })
  async updateNetwork(
    @Arg('input', () => UpdateNetworkInput, { description: 'What to change.' })
    { networkId, name, renames, note, ...parts }: UpdateNetworkInput,
    @Ctx() { deps, load, caller }: Context,
  ): Promise<NetworkPayload> {
    const outcome = await updateNetwork(
      deps,
      { networkId, name, renames, note, author: caller.name },
      () => parts,
    );
    return { ...outcome, network: await load(networksById, networkId) };
  }

  @Allow('controller')
  @Mutation(() => NetworkPayload, { description: `Adds or changes a vehicle. ${MOVES_SCENARIOS}` })
  async saveVehicle(
    @Arg('input', () => SaveVehicleInput, { description: 'The vehicle.' })
    { networkId, vehicle }: SaveVehicleInput,
    @Ctx() { deps, load, caller }: Context,
  ): Promise<NetworkPayload> {
    const outcome = await saveVehicle(deps, { networkId, author: caller.name }, vehicle);
    return { ...outcome, network: await load(networksById, networkId) };
  }

  @Allow('controller')
  @Mutation(() => NetworkPayload, { description: `Removes a vehicle from the fleet. ${MOVES_SCENARIOS}` })
  async removeVehicle(
    @Arg('input', () => RemoveVehicleInput, { description: 'The vehicle.' })
    { networkId, vehicleId }: RemoveVehicleInput,
    @Ctx() { deps, load, caller }: Context,
  ): Promise<NetworkPayload> {
    const outcome = await removeVehicle(deps, { networkId, author: caller.name }, vehicleId);
    return { ...outcome, network: await load(networksById, networkId) };
  }

  @Allow('administrator')
  @Mutation(() => RemovalPayload, {
    description:
      "Deletes a network for good, with its scenarios, runs, shifts, history and its devices' keys.",
  })
  async removeNetwork(
    @Arg('input', () => RemoveNetworkInput, { description: 'The network.' })
    { networkId }: RemoveNetworkInput,
    @Ctx() { deps }: Context,
  ): Promise<RemovalPayload> {
    await removeNetwork(deps, networkId);
    return { removedId: networkId };
  }
}
