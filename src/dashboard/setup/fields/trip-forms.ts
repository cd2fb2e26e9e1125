// A trip is written with one site or with stops, never both, and the editor shows the fields of the form that it has.
import { startsLoaded, stopsOf } from '../../../model/stops';
import type { DraftEntry } from '../draft/draft';

export const TRIP_FORMS = {
  site: 'To one site, and on',
  stops: 'With several stops',
  transfer: 'Transfer, with no stop',
};
export type TripForm = keyof typeof TRIP_FORMS;

const SITE_FIELDS = ['site', 'dwellSeconds', 'loadedLeg'];
const STOP_FIELDS = ['startsLoaded', 'stops'];

/** A site that is being typed is empty for a moment, so the other fields of that form count too. */
export function formOf(trip: DraftEntry): TripForm {
  if (Array.isArray(trip.stops) && trip.stops.length > 0) return 'stops';
  return SITE_FIELDS.some((name) => trip[name] !== undefined) ? 'site' : 'transfer';
}

export function hasTripField(trip: DraftEntry, name: string): boolean {
  return !(formOf(trip) === 'site' ? STOP_FIELDS : SITE_FIELDS).includes(name);
}

/** Keeps all that the other form can say: the first stop is the site, and the other way round. */
export function inForm(trip: DraftEntry, form: TripForm): DraftEntry {
  const [stops, isLoaded] = [stopsOf(trip), startsLoaded(trip)];
  const rest = Object.fromEntries(
    Object.entries(trip).filter(([name]) => ![...SITE_FIELDS, ...STOP_FIELDS].includes(name)),
  );
  const first = stops.at(0);
  if (form === 'site')
    return {
      ...rest,
      site: first?.node,
      dwellSeconds: first?.dwellSeconds,
      loadedLeg: isLoaded ? 'outbound' : 'return',
    };
  return {
    ...rest,
    startsLoaded: isLoaded || undefined,
    stops: form === 'transfer' ? [] : first ? stops : [{}],
  };
}
