import {
  Arg,
  Args,
  Ctx,
  Field,
  Float,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from 'type-graphql';
import {
  assignDevice,
  configureDevice,
  listDevices,
  removeDevice,
} from '../../../services/telemetry/devices';
import type { Device } from '../../../store/generated/client';
import { fromRow } from '../../../store/rows';
import type { Protocol } from '../../../store/telemetry/devices';
import { Allow } from '../kit/allow';
import { connectionOf, PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';
import { Payload } from '../kit/payload';

const ProtocolEnum = enumOf<Protocol>('DeviceProtocol', 'How a device sends its positions.', {
  adit: 'By GraphQL or socket.io.',
  vda5050: 'By VDA 5050 over MQTT.',
  traccar: 'Through a Traccar server.',
  osmand: 'By the OsmAnd protocol.',
});

@ObjectType('Device', { description: 'A tracker, tag or robot.' })
class DeviceType implements Device {
  @Field(() => ID, { description: 'The id that it sends. For VDA 5050 it is `manufacturer/serialNumber`.' })
  id!: string;

  @Field(() => ID, { description: 'The network that it reports to.' })
  networkId!: string;

  @Field(() => ID, { nullable: true, description: 'The vehicle that it is assigned to.' })
  vehicleId!: string | null;

  @Field(() => ID, {
    nullable: true,
    description:
      'With no assignment, the vehicle that its id, serial number or key names. While both are null, its fixes are refused.',
  })
  reportsAs!: string | null;

  @Field(() => Float, { nullable: true, description: 'The accuracy of its fixes that give none.' })
  accuracyMeters!: number | null;

  @Field(() => Boolean, { description: 'Whether Adit sends it VDA 5050 orders.' })
  takesOrders!: boolean;

  @Field(() => ProtocolEnum, { nullable: true, description: 'How it last reported.' })
  protocol!: string | null;

  @Field(() => Date, { nullable: true, description: "When that was, by the server's clock." })
  lastHeardAt!: Date | null;

  @Field(() => Float, {
    nullable: true,
    description: 'How far its clock is ahead; below 0 if behind. 0 until a steady error is seen.',
  })
  clockOffsetSeconds!: number | null;

  @Field(() => Date, { nullable: true, description: 'When a fix of it was last accepted.' })
  lastAcceptedAt!: Date | null;

  @Field(() => Date, { nullable: true, description: 'When one was last refused.' })
  lastRefusedAt!: Date | null;

  @Field(() => String, { nullable: true, description: 'Why, in words.' })
  lastRefusal!: string | null;

  @Field(() => String, { nullable: true, description: 'Why, as the code of a user error.' })
  lastRefusalCode!: string | null;
}

const DeviceConnection = connectionOf('Device', () => DeviceType);

@InputType({ description: 'A device to forget.' })
class RemoveDeviceInput {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => ID, { description: 'The id that the device sends.' })
  deviceId!: string;
}

@InputType({ description: 'A device and its vehicle.' })
class AssignDeviceInput extends RemoveDeviceInput {
  @Field(() => ID, { description: 'The vehicle that it reports for from now on.' })
  vehicleId!: string;
}

@InputType({ description: "A device's settings." })
class ConfigureDeviceInput extends RemoveDeviceInput {
  @Field(() => Float, {
    nullable: true,
    description: 'The accuracy of its fixes that give none. Null for none.',
  })
  accuracyMeters?: number | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether Adit is to send it VDA 5050 orders, and so drive it.',
  })
  takesOrders?: boolean | null;
}

@ObjectType({ description: 'The outcome of assigning a device.' })
class AssignDevicePayload extends Payload {
  @Field(() => DeviceType, { nullable: true, description: 'The device.' })
  device?: Device;
}

@ObjectType({ description: 'The outcome of forgetting a device.' })
class RemoveDevicePayload extends Payload {
  @Field(() => ID, { nullable: true, description: 'The id of the device.' })
  removedId?: string;
}

@Resolver()
export class DeviceResolver {
  @Allow('viewer')
  @Query(() => DeviceConnection, {
    description: "A network's assigned devices, and the unknown ones that have reported, by id.",
  })
  async devices(
    @Arg('networkId', () => ID, { description: 'The network.' }) networkId: string,
    @Arg('assigned', () => Boolean, {
      nullable: true,
      description: 'Only those with a vehicle, or only those without.',
    })
    assigned: boolean | null,
    @Arg('includeVehicles', () => Boolean, {
      nullable: true,
      description: 'Also those that need no assignment: all with a `reportsAs`.',
    })
    includeVehicles: boolean | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps }: Context,
  ): Promise<Page<Device>> {
    return pageOf(
      deps.limits,
      page,
      await listDevices(deps, networkId, fromRow({ assigned, includeVehicles })),
    );
  }

  @Allow('controller')
  @Mutation(() => AssignDevicePayload, {
    description: 'Makes a device report for a vehicle. A vehicle may have several.',
  })
  async assignDevice(
    @Arg('input', () => AssignDeviceInput, { description: 'The device and the vehicle.' })
    input: AssignDeviceInput,
    @Ctx() { deps }: Context,
  ): Promise<AssignDevicePayload> {
    return { device: await assignDevice(deps, input, input.vehicleId) };
  }

  @Allow('controller')
  @Mutation(() => AssignDevicePayload, {
    description: "Changes the settings of a device that are given. Its id may be a vehicle's own.",
  })
  async configureDevice(
    @Arg('input', () => ConfigureDeviceInput, { description: 'The device and its settings.' })
    input: ConfigureDeviceInput,
    @Ctx() { deps }: Context,
  ): Promise<AssignDevicePayload> {
    return {
      device: await configureDevice(deps, input, { ...input, takesOrders: input.takesOrders ?? undefined }),
    };
  }

  @Allow('controller')
  @Mutation(() => RemoveDevicePayload, {
    description:
      'Forgets a device and its vehicle. If it reports again, it is listed as unknown. Its past fixes stay.',
  })
  async removeDevice(
    @Arg('input', () => RemoveDeviceInput, { description: 'The device.' }) input: RemoveDeviceInput,
    @Ctx() { deps }: Context,
  ): Promise<RemoveDevicePayload> {
    await removeDevice(deps, input);
    return { removedId: input.deviceId };
  }
}
