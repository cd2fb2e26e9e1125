import { Random } from '../../src/model/random';
import { applyPatch, patchBetween } from '../../src/store/shifts/schedule-patch';

function randomTrip(random, id) {
  let seconds = random.between(-50, 500);
  const visits = Array.from({ length: random.below(30) }, () => ({
    node: `N${random.below(9)}`,
    arrive: (seconds += random.below(60)),
    depart: (seconds += random.below(2) * 30),
  }));
  return { id, vehicle: `V${random.below(3)}`, ...(id.endsWith('3') && { demand: 'D' }), visits };
}

const delayed = (trip, index, seconds) => ({
  ...trip,
  visits: trip.visits.map((visit, at) =>
    at < index ? visit : { ...visit, arrive: visit.arrive + seconds, depart: visit.depart + seconds },
  ),
});

test('patches rebuild each revision through any series of changes', () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = new Random(seed);
    let trips = [];
    let rebuilt = [];
    for (let round = 0; round < 20; round++) {
      const next = trips.flatMap((trip) =>
        random.pick([
          trip,
          structuredClone(trip),
          [],
          delayed(trip, random.below(30), random.between(-9, 90)),
          { ...trip, vehicle: 'other' },
          randomTrip(random, trip.id),
        ]),
      );
      if (random.chance(0.7)) next.splice(random.below(next.length), 0, randomTrip(random, `T${round}`));
      rebuilt = applyPatch(rebuilt, JSON.parse(JSON.stringify(patchBetween(trips, next))));
      expect(rebuilt).toEqual(next);
      trips = next;
    }
  }
});

test('a delay takes two numbers', () => {
  const visits = Array.from({ length: 100 }, (_, at) => ({
    node: `N${at}`,
    arrive: 10 * at,
    depart: 10 * at,
  }));
  const trip = { id: 'T', vehicle: 'V', visits };
  expect(patchBetween([trip], [delayed(trip, 40, 180)])).toEqual({
    trips: [{ id: 'T', vehicle: 'V', moves: [80, 180] }],
  });
});
