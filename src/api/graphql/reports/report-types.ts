import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { ShiftFacts, ShiftKind, Totals } from '../../../analysis/report/report';
import { MOST_DAYS } from '../../../services/reports/figures';
import { MOST_SHIFTS, type PeriodRequest } from '../../../services/reports/reports';
import { enumOf } from '../kit/enums';
import { ShiftStatusEnum } from '../shifts/shift-type';
import { FaceLoadsType, FaceWaitType, ReportedActionType, VehicleTimeType } from './row-types';

const ShiftKindEnum = enumOf<ShiftKind>('ShiftKind', 'Kinds of shift, which no report adds up together.', {
  real: 'Driven by real vehicles.',
  rehearsal: 'Driven by simulated drivers.',
  simulated: 'Made up by `simulateHistory`.',
});

export const TIME_ZONE = {
  nullable: true,
  description: "An IANA name. By default the network's, or else UTC.",
};

@InputType({
  description: `The shifts that start on some days: ${MOST_DAYS} days and ${MOST_SHIFTS} shifts at most.`,
})
export class PeriodReportInput implements PeriodRequest {
  @Field(() => ID, { description: 'The network.' })
  networkId!: string;

  @Field(() => String, { description: 'A date in `timeZone`, such as `2027-03-01`.' })
  firstDay!: string;

  @Field(() => String, { description: 'The last date, which is included.' })
  lastDay!: string;

  @Field(() => String, TIME_ZONE)
  timeZone?: string | null;

  @Field(() => ShiftKindEnum, { nullable: true, description: 'Real shifts by default.' })
  kind?: ShiftKind | null;
}

@ObjectType('ReportTotals', { description: 'The main figures of a shift, or of a whole report.' })
class TotalsType implements Totals {
  @Field(() => Int, { description: 'From the start to the end, or to now.' })
  seconds!: number;

  @Field(() => Int, { description: 'Trips that were driven to their end, with all their stops.' })
  trips!: number;

  @Field(() => Int, { description: 'Trips in the plan.' })
  plannedTrips!: number;

  @Field(() => Int, { description: 'Loads of muck that were taken out.' })
  loads!: number;

  @Field(() => Float, { description: 'Their tonnes.' })
  tonnes!: number;

  @Field(() => Int, { description: 'Loads of muck in the plan.' })
  plannedLoads!: number;

  @Field(() => Float, { description: 'Their tonnes.' })
  plannedTonnes!: number;

  @Field(() => Float, { description: 'How long faces waited for a truck, added up.' })
  faceWaitingSeconds!: number;

  @Field(() => Float, { description: 'Queuing, held and broken down, over all vehicles.' })
  lostSeconds!: number;

  @Field(() => Int, { description: 'Deadlines that were missed.' })
  lateCount!: number;
}

@ObjectType('ReportedShift', { description: 'One of the shifts in a report.' })
class ReportedShiftType implements ShiftFacts {
  @Field(() => ID, { description: 'The shift.' })
  shiftId!: string;

  @Field(() => Date, { description: 'Its start.' })
  startsAt!: Date;

  @Field(() => ShiftStatusEnum, { description: 'The figures of an active one are those so far.' })
  status!: ShiftFacts['status'];

  @Field(() => String, { nullable: true, description: 'Why it ended.' })
  endReason?: string;

  @Field(() => TotalsType, { description: 'Its main figures.' })
  totals!: Totals;
}

@ObjectType('Report', { description: 'What one shift, or all those of some days, did with their time.' })
export class ReportType {
  @Field(() => String, { description: "The network's name." })
  name!: string;

  @Field(() => ShiftKindEnum, { description: 'That of all its shifts.' })
  kind!: ShiftKind;

  @Field(() => String, { description: 'The zone of its days, and of the times in its workbook.' })
  timeZone!: string;

  @Field(() => TotalsType, { description: 'The main figures.' })
  totals!: Totals;

  @Field(() => [ReportedShiftType], { description: 'Earliest first.' })
  shifts!: ReportedShiftType[];

  @Field(() => [FaceLoadsType], { description: 'Loads and tonnes by face, against the plan.' })
  faces!: FaceLoadsType[];

  @Field(() => [FaceWaitType], { description: 'How long each face waited for a truck.' })
  faceWaits!: FaceWaitType[];

  @Field(() => [VehicleTimeType], { description: "Each vehicle's work and time." })
  vehicles!: VehicleTimeType[];

  @Field(() => [ReportedActionType], { description: 'What controllers did, earliest first.' })
  actions!: ReportedActionType[];
}
