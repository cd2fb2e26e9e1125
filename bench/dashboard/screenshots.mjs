// Pictures of every view on the examples, in bench/out/dashboard, for looking over after a change.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { exampleText, outFolder, until, withSite } from './site.mjs';

const { values: flags } = parseArgs({
  options: {
    examples: { type: 'string', default: 'twin-bore,xie-2026,district' },
    theme: { type: 'string', default: 'dark' },
  },
});

/** How far each rehearsal runs before its pictures are taken. On twin-bore, one bore is closed by then. */
const MOMENT_SECONDS = { 'twin-bore': 3900, 'xie-2026': 1260, district: 900 };

async function shoot(site, name, path, ready, { prepare, ...options } = {}) {
  const page = await site.open(path, { colorScheme: flags.theme, ...options });
  await page.locator(ready).first().waitFor({ state: 'attached' });
  await prepare?.(page);
  await sleep(1200);
  await page.screenshot({ path: join(outFolder, `${name}.png`) });
  await page.close();
  console.error(name);
}

/** Reports the plan as driven some hours ago with no dispatcher, each trip a little late, which makes a history. */
async function driveByTimetable(site, networkId, scheduleId) {
  const { schedule } = await site.query(
    `{ schedule(id: "${scheduleId}") { makespanSeconds trips { vehicleId visits { node arrive depart } } } }`,
  );
  const startMs = Date.now() - (schedule.makespanSeconds + 600) * 1000;
  const positions = schedule.trips.slice(0, 150).flatMap(({ vehicleId, visits }, rank) =>
    visits.flatMap(({ node, arrive, depart }) =>
      [arrive, depart].map((seconds) => ({
        vehicleId,
        node,
        at: new Date(startMs + (seconds + ((rank * 37) % 60)) * 1000),
      })),
    ),
  );
  for (let first = 0; first < positions.length; first += 5000) {
    await site.mutate('reportPositions', { networkId, positions: positions.slice(first, first + 5000) });
  }
}

async function shootExample(site, example) {
  const { scenario, front } = await site.plan(example, example === 'district' ? 300 : 5000);
  const shot = (view, ...rest) => shoot(site, `${example}-${view}`, ...rest);
  await shot('plan', `/scenarios/${scenario.id}/plan?plan=${front.at(-1).id}`, '.trip');
  await shot('setup', `/scenarios/${scenario.id}/setup`, '.node');

  const disturbances =
    example === 'twin-bore' ? exampleText('twin-bore.disturbances') : '{"speedNoise": 0.1}';
  const moment = MOMENT_SECONDS[example] ?? 900;
  const input = { scheduleId: front[0].id, speed: Math.min(100, moment / 30), disturbances };
  const { shift } = await site.mutate('startRehearsal', input, 'shift { id }');
  const { vehicles } = await until('the rehearsal', async () => {
    const state = await site.shift(
      shift.id,
      'nowSeconds vehicles { vehicleId place { from } instruction { mustWait } }',
    );
    return state.nowSeconds >= moment && state;
  });
  const underground = vehicles.filter(({ place }) => place);
  const { vehicleId } = underground.find(({ instruction }) => instruction?.mustWait) ?? underground[0];
  const vehicle = `?vehicle=${encodeURIComponent(vehicleId)}`;
  await shot('live', `/shifts/${shift.id}/live${vehicle}`, '.vehicle');
  await shot('driver', `/shifts/${shift.id}/driver${vehicle}`, '.signal', {
    viewport: { width: 390, height: 844 },
  });
  await shot('diagram', `/shifts/${shift.id}/diagrams${vehicle}`, '.trip');
  await shot('gantt', `/shifts/${shift.id}/diagrams?tab=gantt`, '.gantt-row');
  await site.mutate('endShift', { shiftId: shift.id });
  await shot('outcomes', `/sites/${scenario.network.id}/outcomes`, 'tbody tr');
  await shot('report', `/sites/${scenario.network.id}/report`, '.time-bar');

  await driveByTimetable(site, scenario.network.id, front[0].id);
  const history = `/sites/${scenario.network.id}/history`;
  await shot('history', history, '.bars rect');
  await shot('replay', history, 'tbody tr', { prepare: (page) => page.locator('tbody a').nth(3).click() });
}

await withSite(async (site) => {
  await shoot(site, 'scenarios', '/scenarios', '.card');
  await shoot(site, 'upload', '/upload', '.drop-zone', {
    async prepare(page) {
      const tables = {
        segments: 'from,to,length,lanes\nP,J,400,2\nJ,L,900,1\nJ,R,9OO,1\nJ,S,80,1',
        vehicles: 'id,speed\nT1,20',
      };
      const files = Object.entries(tables).map(([name, text]) => ({
        name: `${name}.csv`,
        mimeType: 'text/csv',
        buffer: Buffer.from(text),
      }));
      await page.locator('[type=file]').setInputFiles(files);
      await page.locator('.node').first().waitFor();
    },
  });
  for (const example of flags.examples.split(',')) await shootExample(site, example);
});
