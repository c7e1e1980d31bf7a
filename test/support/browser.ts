import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { type Browser, type BrowserContext, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { addSession } from '../access/callers';
import type { Client } from './client';

export type { Page };

export const desktopScreen = { width: 1360, height: 900 };
export const phoneScreen = { width: 390, height: 844 };

const patienceMs = 30_000;

const executablePath = [
  ...(process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name))),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
].find(existsSync);

let browser: Promise<Browser> | undefined;
let contexts: BrowserContext[] = [];
let faults: string[] = [];

/**
 * `describe`, for tests that call `openPage`. Each fails if a page breaks its Content-Security-Policy, throws, or asks
 * another host for anything.
 */
export function describeInBrowser(name: string, tests: () => void): void {
  if (!executablePath) {
    if (process.env.WAYPOST_TEST_REQUIRE_BROWSER) throw new Error('No Chromium was found on the PATH');
    process.stderr.write(`SKIPPED "${name}": no Chromium was found on the PATH\n`);
    // eslint-disable-next-line jest/no-disabled-tests -- said aloud above, and a failure in CI
    describe.skip(name, tests);
    return;
  }
  describe(name, () => {
    afterEach(async () => {
      const seen = takeFaults();
      await Promise.all(contexts.map((context) => context.close()));
      [contexts, faults] = [[], []];
      expect(seen).toEqual([]);
    });
    afterAll(async () => {
      await (await browser)?.close();
      browser = undefined;
    });
    tests();
  });
}

/** What has gone wrong in the pages so far. A test that expects a fault takes it, and so does not fail for it. */
export function takeFaults(): string[] {
  return faults.splice(0);
}

/** A blank page in a browser profile of its own. `page.goto('/links')` leads to the console. */
export async function openPage(client: Client, options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= chromium.launch({ executablePath });
  const baseURL = `http://127.0.0.1:${client.target.apiPort}`;
  const defaults = { baseURL, viewport: desktopScreen, locale: 'en-US', reducedMotion: 'reduce' } as const;
  const context = await (await browser).newContext({ ...defaults, ...options });
  contexts.push(context);
  context.setDefaultTimeout(patienceMs);
  await context.route(
    (url) => url.origin !== baseURL,
    (route) => {
      faults.push(`Request to another host: ${route.request().url()}`);
      return route.abort();
    },
  );
  context.on('weberror', (failure) => faults.push(`Page error: ${failure.error().stack}`));
  context.on('console', (message) => {
    if (/Content.Security.Policy/i.test(message.text())) faults.push(`CSP violation: ${message.text()}`);
  });
  return context.newPage();
}

/** The same, signed in as a new person with this role. Their password is the one in test/access/callers.ts. */
export async function openPageAs(admin: Client, role: string, options?: BrowserContextOptions): Promise<Page> {
  const [page, session] = await Promise.all([openPage(admin, options), addSession(admin, role)]);
  const [name, value] = session.page.cookie!.split('=') as [string, string];
  await page.context().addCookies([{ name, value, domain: '127.0.0.1', path: '/v1', httpOnly: true }]);
  return page;
}

/** Fails on any serious or critical axe violation in what the page shows now. */
export async function expectAccessible(page: Page): Promise<void> {
  // Evaluated, because the policy would refuse a script element.
  await page.evaluate(`window.axe || (() => { ${axe.source} })(), undefined`);
  // Colours are judged once they have stopped fading.
  await page.evaluate(
    `Promise.allSettled(document.getAnimations().filter((one) => one instanceof CSSTransition).map((one) => one.finished)).then(() => {})`,
  );
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run({ iframes: false, preload: false, resultTypes: ['violations'] })`,
  );
  const grave = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(grave.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`))).toEqual(
    [],
  );
}
