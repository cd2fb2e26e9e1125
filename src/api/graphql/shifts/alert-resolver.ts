import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { acknowledgeAlert } from '../../../services/shifts/alerts';
import { dateAt } from '../../../services/shifts/clock';
import { listAlerts, startsByShift } from '../../../services/shifts/records';
import { watchAlerts, watchNetworkAlerts } from '../../../services/shifts/watches';
import type { ShiftAlertKind, StoredAlert, StoredShift } from '../../../store/shifts/shifts';
import { Allow } from '../kit/allow';
import { connectionOf, PageArgs, pageOf, type Page } from '../kit/connection';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';
import { Payload } from '../kit/payload';
import { stateOf } from './shift-fields';
import { ShiftType } from './shift-type';

const AlertKindEnum = enumOf<ShiftAlertKind>('AlertKind', 'What is wrong.', {
  silent: 'A vehicle underground has not reported for too long.',
  error: 'A vehicle reports an error.',
  connectionLost: "A vehicle's connection broke.",
  offNetwork: 'A vehicle reports a place far from any road.',
  offRoute: 'A vehicle is somewhere that is not on its route.',
  beyondPermission: 'A vehicle went further than it was permitted.',
  stopped: 'A vehicle that may drive is standing.',
  tripWaiting: "Trips can't be done as things stand.",
  doubt: "A vehicle's fixes are impossible or too coarse, and free no road.",
  unplanned: 'A vehicle with no trip stands on a road.',
  inClosure: "A vehicle is on a closed road, or in a running activity's zone.",
  unconfirmedStop: 'Road was withdrawn from a vehicle that is not yet known to stand.',
  activityDue: 'An activity waits for a controller to start or end it.',
  unknownDevice: 'A device that belongs to no vehicle is reporting.',
  clockOff: "A device's clock is wrong.",
  deadlineAtRisk: 'The chance of meeting a deadline has fallen.',
});

@ObjectType('Alert', {
  description: 'Something that a controller should look at. It clears when its cause is gone.',
})
export class AlertType {
  @Field(() => ID, { description: 'Its id. Trouble that returns is a new alert.' })
  id!: string;

  @Field(() => ID, { description: 'Its shift.' })
  shiftId!: string;

  @Field(() => AlertKindEnum, { description: 'What is wrong.' })
  kind!: ShiftAlertKind;

  @Field(() => String, { description: 'The same in words.' })
  message!: string;

  @Field(() => ID, {
    description:
      "The vehicle that it is about, or an unknown device's id. Empty for an activity or a deadline.",
  })
  vehicleId!: string;

  @Field(() => ID, { nullable: true, description: 'The trip that it is about.' })
  tripId!: string | null;

  @Field(() => ID, { nullable: true, description: 'The activity that it is about.' })
  activityId!: string | null;

  @Field(() => Float, { description: "When it was raised, from the shift's start." })
  raisedSeconds!: number;

  @Field(() => Float, { nullable: true, description: 'When it cleared. Null while it is open.' })
  clearedSeconds!: number | null;

  @Field(() => Date, { nullable: true, description: 'When a controller acknowledged it.' })
  acknowledgedAt!: Date | null;

  @Field(() => String, { nullable: true, description: "The name of that controller's key." })
  acknowledgedBy!: string | null;
}

const AlertConnection = connectionOf('Alert', () => AlertType);

@InputType({ description: 'An alert to acknowledge.' })
class AcknowledgeAlertInput {
  @Field(() => ID, { description: 'The alert.' })
  alertId!: string;
}

@ObjectType({ description: 'The outcome of acknowledging an alert.' })
class AcknowledgeAlertPayload extends Payload {
  @Field(() => AlertType, { nullable: true, description: 'The alert.' })
  alert?: AlertType;
}

@Resolver(() => ShiftType)
export class AlertResolver {
  @FieldResolver(() => [AlertType], { description: 'The alerts that have not cleared, oldest first.' })
  async openAlerts(@Root() shift: StoredShift, @Ctx() context: Context): Promise<AlertType[]> {
    return (await stateOf(shift, context)).openAlerts;
  }

  @FieldResolver(() => AlertConnection, { description: 'All its alerts, newest first.' })
  alerts(
    @Root() { id: shiftId }: StoredShift,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps: { store, limits } }: Context,
  ): Promise<Page<AlertType>> {
    return pageOf(limits, page, listAlerts(store, { shiftId }));
  }

  @Allow('controller')
  @Mutation(() => AcknowledgeAlertPayload, {
    description: 'Marks an alert as seen. It stays open until its cause is gone.',
  })
  async acknowledgeAlert(
    @Arg('input', () => AcknowledgeAlertInput, { description: 'The alert.' })
    { alertId }: AcknowledgeAlertInput,
    @Ctx() { deps, caller }: Context,
  ): Promise<AcknowledgeAlertPayload> {
    return { alert: await acknowledgeAlert(deps, alertId, caller.name) };
  }

  @Allow('viewer')
  @Subscription(() => AlertType, {
    description: 'The open alerts of a shift, then each one that is raised, acknowledged or cleared.',
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { shiftId: string }, Context>) =>
      watchAlerts(context.deps, args.shiftId),
  })
  alertUpdated(
    @Arg('shiftId', () => ID, { description: 'The shift.' }) _shiftId: string,
    @Root() alert: StoredAlert,
  ): AlertType {
    return alert;
  }
}

@Resolver(() => AlertType)
export class AlertFeedResolver {
  @FieldResolver(() => Date, { description: "When it was raised, by its shift's clock." })
  async raisedAt(@Root() { shiftId, raisedSeconds }: StoredAlert, @Ctx() { load }: Context): Promise<Date> {
    return dateAt((await load(startsByShift, shiftId))!, raisedSeconds);
  }

  @FieldResolver(() => Date, { nullable: true, description: 'When it cleared. Null while it is open.' })
  async clearedAt(
    @Root() { shiftId, clearedSeconds }: StoredAlert,
    @Ctx() { load }: Context,
  ): Promise<Date | null> {
    return clearedSeconds === null ? null : dateAt((await load(startsByShift, shiftId))!, clearedSeconds);
  }

  @Allow('viewer')
  @Query(() => AlertConnection, {
    description: "The alerts of all of a network's real shifts, newest first.",
  })
  async networkAlerts(
    @Arg('networkId', () => ID, { description: 'The network.' }) networkId: string,
    @Arg('isOpen', () => Boolean, { nullable: true, description: 'Only the open ones, or only the cleared.' })
    isOpen: boolean | null,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { deps: { store, limits, telemetry } }: Context,
  ): Promise<Page<AlertType>> {
    await telemetry.networks.get(networkId);
    return pageOf(limits, page, listAlerts(store, { networkId }, isOpen ?? undefined));
  }

  @Allow('viewer')
  @Subscription(() => AlertType, {
    description:
      'As `alertUpdated`, for whichever real shift of a network is active. It goes on from shift to shift.',
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { networkId: string }, Context>) =>
      watchNetworkAlerts(context.deps, args.networkId),
  })
  networkAlertUpdated(
    @Arg('networkId', () => ID, { description: 'The network.' }) _networkId: string,
    @Root() alert: StoredAlert,
  ): AlertType {
    return alert;
  }
}
