// A real server and a real Chromium for the tests of one file.
import { readFileSync } from 'node:fs';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { launchChromium } from '../../scripts/chromium.cjs';
import { startServerProcess } from '../support/server-process';
import { eventually } from '../support/wait';

const axeSource = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

export const LAPTOP = { viewport: { width: 1366, height: 650 } };
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };

interface Options extends BrowserContextOptions {
  /** Null opens the page without signing in. */
  key?: string | null;
  url?: string;
  /** Console errors that the test brings about on purpose. */
  expectedErrors?: RegExp;
}

/** Call it at the top of the file. A test fails if a page logs an error or asks another host for anything. */
export function dashboard({ examples = false } = {}) {
  let browser: Browser;
  let problems: string[] = [];
  const site = { server: undefined as any, open };

  beforeAll(async () => {
    [browser, site.server] = await Promise.all([launchChromium(), startServerProcess({ examples })]);
  });
  afterEach(async () => {
    const found = problems;
    await Promise.all(browser.contexts().map((context) => context.close()));
    problems = [];
    expect(found).toEqual([]);
  });
  afterAll(() => browser?.close());

  async function open(
    path: string,
    { key = site.server.key, url = site.server.url, expectedErrors, ...options }: Options = {},
  ) {
    // The browser's own zone is one that no site in the tests has, so that a time shown in it is noticed.
    const context = await browser.newContext({
      viewport: { width: 1400, height: 900 },
      timezoneId: 'America/Lima',
      ...options,
    });
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' && !expectedErrors?.test(message.text())) problems.push(message.text());
    });
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== url) problems.push(`It asked for ${request.url()}`);
    });
    await page.goto(url + path + (key === null ? '' : `#key=${key}`));
    return page;
  }
  return site;
}

type Scope = Page | Locator;

export const button = (scope: Scope, name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true });
export const link = (scope: Scope, name: string | RegExp) => scope.getByRole('link', { name, exact: true });
export const region = (scope: Scope, name: string) => scope.getByRole('region', { name, exact: true });
export const row = (scope: Scope, name: string) =>
  scope
    .getByRole('row')
    .filter({ has: ('page' in scope ? scope.page() : scope).getByRole('rowheader', { name, exact: true }) });

/** Waits until the element's text holds this. */
export function shows(element: Locator, text: string | RegExp) {
  return eventually(async () => {
    expect(await element.innerText()).toMatch(text);
    return true;
  });
}

export async function expectAccessible(page: Page) {
  if (await page.evaluate('typeof axe === "undefined"')) await page.evaluate(axeSource);
  const { violations, passes } = await page.evaluate<any>('axe.run({ resultTypes: ["violations"] })');
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
  expect(passes.length).toBeGreaterThan(10);
}

export async function downloaded(page: Page, click: () => Promise<void>) {
  const [download] = await Promise.all([page.waitForEvent('download'), click()]);
  return { name: download.suggestedFilename(), content: readFileSync(await download.path()) };
}

export async function centreOf(element: Locator) {
  const { x, y, width, height } = (await element.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** Whether the whole of an element can be seen without scrolling, and no part of it is cut off by what holds it. */
export function isWhollyInSight(element: Locator) {
  return element.evaluate(
    (node) =>
      new Promise((resolve) => {
        const { IntersectionObserver } = globalThis as any;
        new IntersectionObserver(([{ intersectionRatio }]) => resolve(intersectionRatio > 0.99)).observe(
          node,
        );
      }),
  );
}

export const scrollsSideways = (page: Page) =>
  page.evaluate(
    '[document.documentElement, document.querySelector("main")].some((box) => box.scrollWidth > box.clientWidth)',
  );
