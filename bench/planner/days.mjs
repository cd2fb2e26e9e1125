// Drill-and-blast days made from a seed: an adit with passing bays down to some headings, each at its own point of the cycle.
import { Random } from '../../dist/model/random.js';

const HOUR = 3600;

export function generatedDay(seed) {
  const random = Random.labelled(seed, 'day');
  const day = {
    name: `Generated day ${seed}`,
    nodes: [],
    segments: [],
    vehicles: [],
    trips: [],
    demands: [],
    activities: [],
  };
  const faces = addRoads(day, random);
  addFleet(day, random);
  faces.forEach((face, at) => addRound(day, random, face, faces[at ^ 1], at));
  addServices(day, random, faces);
  return day;
}

/** Gives the faces, each with the roads that its blast closes. */
function addRoads({ nodes, segments }, random) {
  const road = (from, to, kind, [least, most], more) => {
    nodes.push({ id: to, kind, ...(kind === 'site' && { capacity: 1 }) });
    segments.push({ from, to, lengthMeters: random.between(least, most), ...more });
    return { from, to };
  };
  nodes.push({ id: 'GATE', wide: true });
  for (const portal of ['YARD', 'PLANT', 'TIP'])
    road('GATE', portal, 'portal', [90, portal === 'TIP' ? 700 : 160]);
  const ramp = { lanes: 1, gradientPercent: -random.between(6, 12), speedLimitKph: 20 };
  let end = 'GATE';
  for (let bay = 1, count = random.between(3, 6); bay <= count; bay++)
    end = road(end, `BAY${bay}`, 'bay', [160, 250], ramp).to;
  road(end, 'FOOT', 'plain', [160, 250], ramp);
  road('FOOT', 'NICHE', 'parking', [40, 60], { speedLimitKph: 10 });
  road('FOOT', 'HUB', 'plain', [40, 80], { speedLimitKph: 15 });
  const faces = Array.from({ length: random.between(3, 5) }, (_, at) => {
    const name = 'ABCDE'[at];
    const gradientPercent = random.pick([-1.5, 0, 1.5]);
    road('HUB', `${name}1`, 'plain', [200, 400], { gradientPercent });
    road(`${name}1`, `${name}2`, 'plain', [200, 500], { gradientPercent });
    const closes = [
      road(`${name}2`, `${name}-BAY`, 'bay', [100, 150], { lanes: 1, speedLimitKph: 12 }),
      road(`${name}-BAY`, `${name}-FACE`, 'site', [40, 70], { lanes: 1, speedLimitKph: 8 }),
    ];
    const passage = { lengthMeters: 40, lanes: 1, speedLimitKph: 8, maxWidthMeters: 2.6 };
    if (at % 2 === 1) segments.push({ from: `${'ABCDE'[at - 1]}2`, to: `${name}2`, ...passage });
    return { name, site: `${name}-FACE`, closes };
  });
  road('A1', 'LINING', 'site', [40, 60], { lanes: 1, speedLimitKph: 8 });
  return faces;
}

function addFleet({ vehicles }, random) {
  const slopes = (loadedKph) => [
    { gradientPercent: -10, speedKph: 18, loadedSpeedKph: 0.6 * loadedKph },
    { gradientPercent: 0, speedKph: 25, loadedSpeedKph: loadedKph },
    { gradientPercent: 10, speedKph: 17, loadedSpeedKph: 0.45 * loadedKph },
  ];
  const add = (name, count, vehicleOf) => {
    for (let at = 0; at < count; at++) vehicles.push({ id: `${name}-${at + 1}`, ...vehicleOf(at) });
  };
  const hauler = (loadedSpeedKph) => ({
    speedKph: 25,
    loadedSpeedKph,
    speedsByGradient: slopes(loadedSpeedKph),
  });
  add('TRUCK', random.between(6, 10), (at) => {
    const fromSeconds = (4 + (at % 3) / 2) * HOUR;
    const offDuty = [{ fromSeconds, toSeconds: fromSeconds + HOUR / 2 }];
    return { ...hauler(20), home: 'YARD', capacity: 25, lengthMeters: 10, widthMeters: 2.9, offDuty };
  });
  add('MIXER', 5, () => ({
    ...hauler(18),
    kind: 'material',
    home: 'PLANT',
    capacity: 8,
    lengthMeters: 9,
    widthMeters: 2.5,
  }));
  add('JUMBO', 2, () => ({
    kind: 'material',
    speedKph: 5,
    home: 'NICHE',
    lengthMeters: 14,
    widthMeters: 2.8,
    alone: true,
  }));
  add('EXPLOSIVES', 1, () => ({
    kind: 'material',
    speedKph: 15,
    home: 'YARD',
    lengthMeters: 7,
    alone: true,
  }));
  add('BUS', 1, () => ({ kind: 'personnel', speedKph: 30, home: 'YARD', lengthMeters: 7 }));
}

const CONCRETE = {
  kind: 'material',
  loadedLeg: 'outbound',
  turnaroundSeconds: 300,
  maxLoadedSeconds: 1.5 * HOUR,
};

/** The first face has its heap lying ready, the second is charged, and the others have yet to be drilled. */
function addRound({ trips, demands, activities }, random, { name, site, closes }, neighbour, at) {
  const [drill, charge, blast, muck] = ['drill', 'charge', 'blast', 'muck'].map((job) => `${job}-${name}`);
  if (at > 1) {
    const dwellSeconds = 60 * random.between(60, 100);
    trips.push(
      { id: drill, vehicle: `JUMBO-${1 + (at % 2)}`, from: 'NICHE', site, dwellSeconds },
      {
        id: charge,
        vehicle: 'EXPLOSIVES-1',
        from: 'YARD',
        site,
        dwellSeconds: 60 * random.between(30, 45),
        after: [drill],
      },
    );
  }
  if (at > 0) {
    const zone = [...closes, ...(neighbour?.closes ?? [])];
    activities.push({ id: blast, durationSeconds: HOUR / 2, closes: zone, after: at > 1 ? [charge] : [] });
  }
  const heap = {
    quantity: 10 * random.between(35, 58),
    dwellSeconds: 10 * random.between(18, 24),
    turnaroundSeconds: 90,
  };
  demands.push({ id: muck, site, to: 'TIP', kind: 'muck', ...heap, after: at > 0 ? [blast] : [] });
  const spray = { ...CONCRETE, quantity: 16, dwellSeconds: 1200, vehicles: ['MIXER-4', 'MIXER-5'] };
  if (at < 2 || random.chance(0.5)) demands.push({ id: `spray-${name}`, site, ...spray, after: [muck] });
}

function addServices({ trips, demands, activities }, random, faces) {
  demands.push({
    id: 'pour',
    site: 'LINING',
    ...CONCRETE,
    quantity: 8 * random.between(8, 13),
    dwellSeconds: 720,
    earliestStartSeconds: 600 * random.between(5, 12),
    maxGapSeconds: 900,
    vehicles: ['MIXER-1', 'MIXER-2', 'MIXER-3'],
  });
  [0, 3 * HOUR].forEach((earliestStartSeconds, at) => {
    const stops = [
      { node: 'NICHE', dwellSeconds: 60, dueSeconds: earliestStartSeconds + 900 },
      { node: `${faces[0].name}-BAY`, dwellSeconds: 90, dueSeconds: earliestStartSeconds + 3300 },
    ];
    trips.push({ id: `crew-${at + 1}`, vehicle: 'BUS-1', from: 'YARD', earliestStartSeconds, stops });
  });
  activities.push({
    id: 'grade-road',
    startSeconds: 600 * random.between(15, 25),
    durationSeconds: 600,
    closes: [{ from: 'BAY1', to: 'BAY2' }],
  });
}
