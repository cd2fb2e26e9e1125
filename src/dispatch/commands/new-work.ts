// New trips and demands are checked by the scenario's own rules, and get all their faults at once.
import { InputError, type Fault } from '../../model/fault';
import { DEMAND_FIELDS } from '../../model/fields/work';
import { tripWithDefaults } from '../../model/parse-scenario';
import { referenceFaults } from '../../model/reference-faults';
import type { Demand, Trip } from '../../model/scenario';
import { shapeOf, tripShape } from '../../model/scenario-shape';
import { checkShape } from '../../model/shape';
import { whyUndrivable } from '../../model/size-faults';
import { sketchOf } from '../../model/sketch';
import { didYouMean } from '../../model/words';
import { workFaults } from '../../model/work-faults';
import type { NewDemand, NewTrip } from '../inputs';
import type { Shift } from '../shift';

const demandShape = shapeOf(DEMAND_FIELDS);

export function checkTrip(shift: Shift, given: NewTrip): Trip {
  const { value, faults } = checkShape(tripShape, withoutEmpty(given));
  const all = [...faults, ...faultsInShift(shift, 'trip', given, true)];
  if (!value || all.length > 0) throw new InputError(all);
  const trip = tripWithDefaults(value);
  const why = whyUndrivable(shift.problem, shift.problem.taskOf(trip));
  if (why) throw InputError.of('TOO_LARGE', why, ['vehicle']);
  return trip;
}

export function checkDemand(shift: Shift, given: NewDemand, isNew: boolean): Demand {
  const { value, faults } = checkShape(demandShape, withoutEmpty(given));
  const all = [...faults, ...faultsInShift(shift, 'demand', given, isNew)];
  if (!value || all.length > 0) throw new InputError(all);
  return value;
}

function withoutEmpty(given: object): object {
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

function faultsInShift(
  shift: Shift,
  what: 'trip' | 'demand',
  given: NewTrip | NewDemand,
  isNew: boolean,
): Fault[] {
  const { after = [], ...entry } = given;
  const { nodes, segments } = shift.scenario;
  const sketch = sketchOf({ nodes, segments, vehicles: shift.problem.vehicles, [`${what}s`]: [entry] });
  const faults = [...referenceFaults(sketch), ...workFaults(sketch)]
    .filter(({ path }) => path[0] === `${what}s`)
    .map((fault) => ({ ...fault, path: fault.path.slice(2) }));
  if (!isNew) return faults;

  const demandIds = shift.directions.demands.map(({ demand }) => demand.id);
  const jobs = [
    ...new Set([...[...shift.journeys, ...shift.activities].map(({ job }) => job), ...demandIds]),
  ];
  if (shift.freeTripId(given.id) !== given.id || (what === 'demand' && jobs.includes(given.id))) {
    const kind = demandIds.includes(given.id)
      ? 'a demand'
      : shift.activities.some(({ job }) => job === given.id)
        ? 'an activity'
        : 'a trip';
    faults.push({
      code: 'DUPLICATE_ID',
      message: `The shift has ${kind} "${given.id}" already.`,
      path: ['id'],
    });
  }
  after.forEach((id, at) => {
    if (jobs.includes(id)) return;
    const message = `The shift has no trip, demand or activity "${id}".${didYouMean(id, jobs)}`;
    faults.push({ code: 'UNKNOWN_JOB', message, path: ['after', at] });
  });
  return faults;
}
