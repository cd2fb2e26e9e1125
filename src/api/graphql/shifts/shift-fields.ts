// The fields of a shift that are worked out, or read from elsewhere.
import { Ctx, FieldResolver, Float, Int, Resolver, Root } from 'type-graphql';
import type { WaitingTrip } from '../../../dispatch/outputs';
import { holdsAt, type Restriction } from '../../../model/restriction';
import { nowSecondsOf } from '../../../services/shifts/clock';
import { drivenSchedule } from '../../../services/shifts/driven';
import { revisedSchedule } from '../../../services/shifts/revised';
import { loadSchedule } from '../../../store/schedules';
import type { ShiftState, StoredShift } from '../../../store/shifts/shifts';
import type { Context } from '../kit/context';
import { networksById } from '../../../store/networks';
import { NetworkType } from '../networks/network-type';
import { scenarioAt, ScenarioType } from '../scenarios/scenario-type';
import { schedulesById } from '../schedules/schedule-resolver';
import { ScheduleType } from '../schedules/schedule-types';
import { shiftScheduleView } from './shift-schedules';
import { ShiftType } from './shift-type';
import { RestrictionType, ShiftVehicleType, WaitingTripType } from './situation-types';

export async function stateOf(shift: StoredShift, { deps }: Context): Promise<ShiftState> {
  return 'instructions' in shift ? (shift as ShiftState) : deps.shiftStates.current(shift.id);
}

@Resolver(() => ShiftType)
export class ShiftFieldsResolver {
  @FieldResolver(() => Boolean, {
    description:
      "Whether simulated drivers drive it. A rehearsal is kept out of the network's positions and history.",
  })
  isRehearsal(@Root() shift: StoredShift): boolean {
    return shift.rehearsalSpeed !== null;
  }

  @FieldResolver(() => Float, {
    description: 'Its own clock: negative before its start, and standing after its end.',
  })
  nowSeconds(@Root() shift: StoredShift): number {
    return nowSecondsOf(shift);
  }

  @FieldResolver(() => Float, {
    description:
      'How far its work is behind `nowSeconds`. Above 0 only while a shift that was started in the past is played back.',
  })
  behindSeconds(@Root() { situation }: StoredShift): number {
    return situation.behindSeconds ?? 0;
  }

  @FieldResolver(() => NetworkType, { description: 'Its network, as that is now.' })
  network(@Root() shift: StoredShift, @Ctx() { load }: Context): Promise<NetworkType | undefined> {
    return load(networksById, shift.networkId);
  }

  @FieldResolver(() => ScenarioType, { description: 'The version of the scenario that it drives.' })
  async scenario(@Root() shift: StoredShift, @Ctx() context: Context): Promise<ScenarioType> {
    return scenarioAt(context, (await loadSchedule(context.deps.store, shift.scheduleId)).versionId);
  }

  @FieldResolver(() => ScheduleType, {
    description: 'The latest revision: the past as positions reported it, and the future as expected.',
  })
  async schedule(@Root() shift: StoredShift, @Ctx() { deps }: Context): Promise<ScheduleType> {
    return shiftScheduleView(`${shift.id}:${shift.revision}`, await revisedSchedule(deps.store, shift));
  }

  @FieldResolver(() => ScheduleType, { description: 'The schedule that it started on.' })
  plannedSchedule(@Root() shift: StoredShift, @Ctx() { load }: Context): Promise<ScheduleType | undefined> {
    return load(schedulesById, shift.scheduleId);
  }

  @FieldResolver(() => ScheduleType, { description: 'Only the visits that have happened.' })
  async drivenSchedule(@Root() shift: StoredShift, @Ctx() { deps }: Context): Promise<ScheduleType> {
    return shiftScheduleView(`${shift.id}:driven`, await drivenSchedule(deps.store, shift));
  }

  @FieldResolver(() => Int, {
    description: 'The makespan of the latest revision. Waiting trips are not in it.',
  })
  expectedEndSeconds(@Root() shift: StoredShift): number {
    return shift.situation.expectedEndSeconds;
  }

  @FieldResolver(() => [ShiftVehicleType], {
    description: 'Every vehicle of its scenario, those added since, and visitors.',
  })
  async vehicles(@Root() shift: StoredShift, @Ctx() context: Context): Promise<ShiftVehicleType[]> {
    const { situation, instructions } = await stateOf(shift, context);
    return situation.vehicles.map((vehicle) => ({
      ...vehicle,
      instruction: instructions.get(vehicle.vehicleId),
    }));
  }

  @FieldResolver(() => [RestrictionType], {
    description: 'The closures, narrowings and speed limits in force.',
  })
  restrictions(@Root() shift: StoredShift): Restriction[] {
    const nowSeconds = nowSecondsOf(shift);
    // The server that set it may have a clock a little ahead of this one's.
    return shift.situation.restrictions.filter((one) => holdsAt(one, Math.max(nowSeconds, one.sinceSeconds)));
  }

  @FieldResolver(() => [WaitingTripType], { description: "The trips that can't be done as things stand." })
  waitingTrips(@Root() shift: StoredShift): WaitingTrip[] {
    return shift.situation.waitingTrips;
  }

  @FieldResolver(() => Boolean, { description: 'Whether a controller has stopped every vehicle.' })
  allStopped(@Root() shift: StoredShift): boolean {
    return shift.situation.allStopped;
  }
}
