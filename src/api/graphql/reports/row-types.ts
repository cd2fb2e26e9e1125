// The rows of a report's tables.
import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import { CAUSES, type Cause, type TimeUse } from '../../../analysis/report/causes';
import type { FaceWait } from '../../../analysis/report/face-waits';
import type { Loss, VehicleTime } from '../../../analysis/report/figures';
import type { LateWork } from '../../../analysis/report/late-work';
import type { FaceLoads } from '../../../analysis/report/loads';
import type { ReportedAction } from '../../../analysis/report/report';
import type { LoadDirection } from '../../../analysis/report/work';
import type { VehicleKind } from '../../../model/scenario';
import { enumOf } from '../kit/enums';
import { DeadlineEnum } from '../schedules/lateness-types';
import { VehicleKindEnum } from '../shifts/work-inputs';

const DirectionEnum = enumOf<LoadDirection>('LoadDirection', 'What happens to a load at a face.', {
  out: 'It is taken on there.',
  in: 'It is put down there.',
});

const USES: Record<TimeUse, string> = {
  driving: 'On the move.',
  loading: 'Loading, unloading or other work at a stop.',
  queuing: 'Waiting for other vehicles.',
  held: 'Waiting for a controller, a road or other work.',
  brokenDown: 'Out of service, in error, or standing although it could go.',
  idle: 'Between trips, with none due.',
  unseen: 'On a trip, overdue and silent.',
};

const TimeUseEnum = enumOf('TimeUse', "What a vehicle's time went on.", USES);

const losing = Object.entries(CAUSES).filter(([, { use }]) => use !== 'idle');
const CauseEnum = enumOf(
  'LossCause',
  'Why time was lost.',
  Object.fromEntries(losing.map(([cause, { label }]) => [cause, `${label}.`])),
);

const Seconds = (description: string): PropertyDecorator => Field(() => Int, { description });

@ObjectType('FaceLoads', { description: 'The loads of one kind at one face, against the plan.' })
export class FaceLoadsType implements FaceLoads {
  @Field(() => ID, { description: 'The face, or any other place underground.' })
  node!: string;

  @Field(() => VehicleKindEnum, { description: 'That of the vehicles.' })
  kind!: VehicleKind;

  @Field(() => DirectionEnum, { description: 'Taken on, or put down.' })
  direction!: LoadDirection;

  @Field(() => Int, { description: 'Those whose vehicle has left the face.' })
  loads!: number;

  @Field(() => Float, { description: "Each load counts as its vehicle's `capacity`." })
  tonnes!: number;

  @Field(() => Int, { description: 'Loads of vehicles with no capacity, which `tonnes` leaves out.' })
  unweighedLoads!: number;

  @Field(() => Int, { description: 'In the schedule that the shift started on.' })
  plannedLoads!: number;

  @Field(() => Float, { description: 'Their tonnes.' })
  plannedTonnes!: number;

  @Field(() => Int, { description: "The planned loads that were due by the shift's end, or by now." })
  dueLoads!: number;
}

@ObjectType('FaceWait', { description: 'How long a face stood waiting for a truck.' })
export class FaceWaitType implements FaceWait {
  @Field(() => ID, { description: 'The face.' })
  node!: string;

  @Seconds('It had work for a truck, and no vehicle was at it.')
  waitingSeconds!: number;

  @Seconds('The same, in all of the plan.')
  plannedWaitingSeconds!: number;

  @Seconds('A vehicle was stopped at it.')
  servedSeconds!: number;
}

@ObjectType('VehicleTime', {
  description: "A vehicle's work, and its time in seven parts that add up to the total.",
})
export class VehicleTimeType implements VehicleTime {
  @Field(() => ID, { description: 'The vehicle.' })
  vehicleId!: string;

  @Field(() => VehicleKindEnum, { description: 'What it carries.' })
  kind!: VehicleKind;

  @Field(() => Int, { description: 'Those that it drove to their end, with all their stops.' })
  trips!: number;

  @Field(() => Int, { description: 'Those that it took on or delivered.' })
  loads!: number;

  @Field(() => Float, { description: 'Its loads times its capacity.' })
  tonnes!: number;

  @Seconds('The length of the shifts that it was part of.')
  totalSeconds!: number;

  @Seconds(USES.driving)
  drivingSeconds!: number;

  @Seconds(USES.loading)
  loadingSeconds!: number;

  @Seconds(USES.queuing)
  queuingSeconds!: number;

  @Seconds(USES.held)
  heldSeconds!: number;

  @Seconds(USES.brokenDown)
  brokenDownSeconds!: number;

  @Seconds(USES.idle)
  idleSeconds!: number;

  @Seconds(USES.unseen)
  unseenSeconds!: number;

  @Seconds('The part of `idleSeconds` that its turnarounds took.')
  turnaroundSeconds!: number;
}

@ObjectType('TimeLost', { description: 'The time that vehicles lost at one place for one cause.' })
export class LossType implements Loss {
  @Field(() => ID, {
    nullable: true,
    description: 'Given where it was lost on the road from here to `node`.',
  })
  from?: string;

  @Field(() => ID, { description: 'Where they stood, or were driving to.' })
  node!: string;

  @Field(() => CauseEnum, { description: 'Why.' })
  cause!: Cause;

  @Field(() => String, { description: 'The cause in words.' })
  description!: string;

  @Field(() => TimeUseEnum, { description: "What it counts as in a vehicle's time." })
  use!: TimeUse;

  @Seconds('Over all vehicles.')
  seconds!: number;

  @Field(() => Int, { description: 'How often.' })
  count!: number;
}

@ObjectType('LateWork', { description: 'A deadline that was missed, such as the age of a load of concrete.' })
export class LateWorkType implements Omit<LateWork, 'atSeconds'> {
  @Field(() => ID, { description: 'Its shift.' })
  shiftId!: string;

  @Field(() => Date, {
    description: "When the late thing happened; for one that is open, the shift's end or now.",
  })
  at!: Date;

  @Field(() => DeadlineEnum, { description: 'Which deadline.' })
  deadline!: LateWork['deadline'];

  @Field(() => String, { description: 'What was late, in words.' })
  description!: string;

  @Seconds('By how much.')
  lateSeconds!: number;

  @Field(() => ID, {
    description: 'The trip; for a demand, the one that ends it or that its site waited for.',
  })
  tripId!: string;

  @Field(() => ID, { nullable: true, description: "The trip's demand." })
  demandId?: string;

  @Field(() => ID, { description: "The trip's vehicle." })
  vehicleId!: string;

  @Field(() => ID, { nullable: true, description: 'Where.' })
  node?: string;

  @Field(() => Boolean, { description: 'It was still not done when the shift ended, or is not now.' })
  isOpen!: boolean;
}

@ObjectType('ReportedAction', { description: 'What a controller did. `Shift.actions` has the details.' })
export class ReportedActionType implements ReportedAction {
  @Field(() => ID, { description: 'Its shift.' })
  shiftId!: string;

  @Field(() => Date, { description: "When it took effect, by the shift's clock." })
  at!: Date;

  @Field(() => String, { description: "The name of the controller's key." })
  actor!: string;

  @Field(() => String, { description: 'What was done, in words.' })
  description!: string;

  @Field(() => String, { nullable: true, description: 'Why, as the controller put it.' })
  reason?: string;
}
