// A twin bore as its surveyor draws it, week after week: bare centre lines, in no fixed order.
const ADVANCE_METERS = 30;

const line = ([x1, y1], [x2, y2]) => [0, 'LINE', 8, 'CENTRE', 10, x1, 20, y1, 11, x2, 21, y2];

/** Both faces advance each week, and every fourth brings a cross passage. */
function weeklyDrawing(week) {
  const faceX = 400 + ADVANCE_METERS * week;
  const passages = Array.from({ length: 1 + Math.floor(week / 4) }, (_, at) => 300 + 4 * ADVANCE_METERS * at);
  const lines = [
    line([0, 0], [faceX, 0]),
    line([300, 40], [faceX - 20, 40]),
    ...passages.map((x) => line([x, 0], [x, 40])),
  ];
  const header = [0, 'SECTION', 2, 'HEADER', 9, '$INSUNITS', 70, 6, 0, 'ENDSEC'];
  const entities = (week % 2 ? lines.reverse() : lines).flat();
  const text = `${[...header, 0, 'SECTION', 2, 'ENTITIES', ...entities, 0, 'ENDSEC', 0, 'EOF'].join('\n')}\n`;
  return { name: `week-${week}.dxf`, contentBase64: Buffer.from(text).toString('base64') };
}

/** The site as it was set up from the drawing of week 0. */
const firstWeek = () => ({
  name: 'Twin bore',
  timeZone: 'Europe/Zurich',
  nodes: [
    { id: 'PORTAL', kind: 'portal', x: 0, y: 0 },
    { id: 'BAY', kind: 'bay', x: 150, y: 0, readers: ['reader-1'] },
    { id: 'FORK', x: 300, y: 0 },
    { id: 'CORNER', x: 300, y: 40 },
    { id: 'SOUTH', kind: 'site', capacity: 1, x: 400, y: 0 },
    { id: 'NORTH', kind: 'site', capacity: 1, x: 380, y: 40 },
  ],
  segments: [
    { from: 'PORTAL', to: 'BAY', lengthMeters: 150, lanes: 1, speedLimitKph: 15 },
    { from: 'BAY', to: 'FORK', lengthMeters: 150, lanes: 1 },
    { from: 'FORK', to: 'SOUTH', lengthMeters: 100, lanes: 1 },
    { from: 'FORK', to: 'CORNER', lengthMeters: 40 },
    { from: 'CORNER', to: 'NORTH', lengthMeters: 80, lanes: 1 },
  ],
  vehicles: ['A', 'B', 'C'].map((id) => ({ id, speedKph: 18 })),
  trips: [
    { id: 'south', vehicle: 'A', from: 'PORTAL', site: 'SOUTH', dwellSeconds: 60 },
    { id: 'north', vehicle: 'B', from: 'PORTAL', site: 'NORTH', dwellSeconds: 60 },
  ],
});

module.exports = { ADVANCE_METERS, firstWeek, weeklyDrawing };
