// The size of the dashboard's first load, and the frame rate of its live map on `district`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { outFolder, until, withSite } from './site.mjs';

const { values: flags } = parseArgs({
  options: {
    seconds: { type: 'string', default: '15' },
    speed: { type: 'string', default: '30' },
    vehicles: { type: 'string', default: '100' },
  },
});
const [seconds, speed, vehicles] = [flags.seconds, flags.speed, flags.vehicles].map(Number);

/** Every byte that a browser with an empty cache is sent until the scenarios are on the screen. */
async function firstLoadKilobytes(site) {
  const page = await site.open('/scenarios');
  await page.getByRole('button', { name: 'Rehearse' }).first().waitFor();
  const bytes = await page.evaluate(async () => {
    await document.fonts.ready;
    const entries = [
      ...performance.getEntriesByType('navigation'),
      ...performance.getEntriesByType('resource'),
    ];
    return entries.reduce((total, { transferSize }) => total + transferSize, 0);
  });
  await page.close();
  return bytes / 1000;
}

/** Runs in the page. With `pans`, it also turns the wheel over the map in every frame, in and out by turns. */
async function countFrames({ seconds, pans }) {
  const map = document.querySelector('.map-surface');
  const markers = () => [...document.querySelectorAll('[data-vehicle]')];
  const places = new Map();
  const moved = new Set();
  const watch = setInterval(() => {
    for (const { dataset, style } of markers()) {
      if (![undefined, style.transform].includes(places.get(dataset.vehicle))) moved.add(dataset.vehicle);
      places.set(dataset.vehicle, style.transform);
    }
  }, 1000);
  const times = [await new Promise(requestAnimationFrame)];
  while (times.at(-1) - times[0] < seconds * 1000) {
    const deltaY = Math.floor(times.length / 40) % 2 === 0 ? -15 : 15;
    if (pans)
      map.dispatchEvent(new WheelEvent('wheel', { deltaY, clientX: 900, clientY: 450, cancelable: true }));
    times.push(await new Promise(requestAnimationFrame));
  }
  clearInterval(watch);
  const gaps = times
    .slice(1)
    .map((time, index) => time - times[index])
    .sort((a, b) => a - b);
  return {
    framesPerSecond: (gaps.length * 1000) / (times.at(-1) - times[0]),
    frames: gaps.length,
    p95Ms: gaps[Math.floor(gaps.length * 0.95)],
    shown: markers().length,
    moved: moved.size,
  };
}

/** A plan may keep some vehicles in the yard at all times. A rehearsal is never quite on time, hence the margin. */
async function mostUnderground(site, scheduleId) {
  const { schedule } = await site.query(
    `{ schedule(id: "${scheduleId}") { trips { visits { arrive depart } } } }`,
  );
  const spans = schedule.trips.map(({ visits }) => [visits[0].depart, visits.at(-1).arrive]);
  const countAt = (seconds) => spans.filter(([start, end]) => start <= seconds && seconds < end).length;
  return Math.max(...spans.map(([start]) => countAt(start))) - 2;
}

await withSite(async (site) => {
  const kilobytes = await firstLoadKilobytes(site);
  const { front } = await site.plan('district', 20);
  const wanted = Math.min(vehicles, await mostUnderground(site, front[0].id));
  const { shift } = await site.mutate('startRehearsal', { scheduleId: front[0].id, speed }, 'shift { id }');
  const page = await site.open(`/shifts/${shift.id}/live`);
  await until(
    `${wanted} vehicles underground`,
    async () => (await page.locator('[data-vehicle]').count()) >= wanted,
  );
  async function measure(pans) {
    const before = await site.browserCpuSeconds();
    const result = await page.evaluate(countFrames, { seconds, pans });
    return { ...result, cpuMs: (1000 * ((await site.browserCpuSeconds()) - before)) / result.frames };
  }
  const [still, zooming] = [await measure(false), await measure(true)];

  const rate = ({ framesPerSecond, p95Ms, cpuMs }) =>
    `${framesPerSecond.toFixed(0)} frames/s; 95% within ${p95Ms.toFixed(0)} ms; ${cpuMs.toFixed(0)} ms of CPU each`;
  const table = [
    '| measure | result | target |',
    '| --- | --- | --- |',
    `| First load, compressed, with the font and the examples' data | ${kilobytes.toFixed(0)} kB | under 500 kB |`,
    `| Live view of \`district\`, ${still.shown} vehicles on the map at the end, ${still.moved} seen moving | ${rate(still)} | 30 frames/s |`,
    `| The same while zooming without pause, ${zooming.shown} vehicles on the map | ${rate(zooming)} | 50 frames/s |`,
    '',
    `Chromium ${site.browserVersion} with no GPU, at 1920 × 1080; a rehearsal at ${speed} times real time.`,
  ].join('\n');
  writeFileSync(join(outFolder, 'figures.md'), `${table}\n`);
  console.log(table);
});
