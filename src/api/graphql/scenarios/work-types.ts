import { Field, ID, Int, ObjectType } from 'type-graphql';
import { LIST_FIELDS } from '../../../model/fields/scenario';
import { TRIP_FIELDS } from '../../../model/fields/work';
import type { LoadedLeg, Trip } from '../../../model/scenario';
import { siteViewOf } from '../../../model/stops';
import { choiceType, declareFields, omit, recordType } from '../kit/declared';
import { TYPE_MEANINGS } from '../kit/meanings';

export const LegEnum = choiceType(TRIP_FIELDS.loadedLeg);
export const StopType = recordType(TRIP_FIELDS.stops.of, 'output');
export const StopInput = recordType(TRIP_FIELDS.stops.of, 'input');
export const DemandType = recordType(LIST_FIELDS.demands.of, 'output');
export const DemandInput = recordType(LIST_FIELDS.demands.of, 'input');
export const ActivityType = recordType(LIST_FIELDS.activities.of, 'output');

/** Every trip has the fields of one with a site, for programs that know no stops. */
@ObjectType('Trip', { description: TYPE_MEANINGS.Trip })
export class TripType {
  @Field(() => ID, { description: 'The same as `vehicle`.' })
  vehicleId!: string;

  @Field(() => ID, {
    description: 'Where it loads or unloads. Of a trip with `stops`, the first; of a transfer, its end.',
  })
  site!: string;

  @Field(() => Int, { description: 'How long it stays there.' })
  dwellSeconds!: number;

  @Field(() => LegEnum, { description: 'Whether it is loaded on its way there, or else back.' })
  loadedLeg!: LoadedLeg;
}
declareFields(TripType, 'output', omit(TRIP_FIELDS, ['site', 'dwellSeconds', 'loadedLeg']));

export function tripView(trip: Trip): TripType {
  return { ...trip, ...siteViewOf(trip), vehicleId: trip.vehicle };
}
