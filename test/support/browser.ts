import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { onPath } from '../../apps/cli/src/files/on-path';
import { addSession } from '../access/callers';
import type { Client } from './client';
import { projectRoot } from './scratch';

export type { Page };

export const desktopScreen = { width: 1360, height: 900 };
export const phoneScreen = { width: 390, height: 844 };

/** Options for a page with a browser profile of its own, and so an empty cache. */
export const emptyCache = { storageState: { cookies: [], origins: [] } };

const timeoutMs = 30_000;

// The shell comes first: it is the same engine without the browser's windows, and much lighter.
const executablePath = [
  ...['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
].find(existsSync);

const args = [
  // Without a graphics card, Chromium would emulate one.
  '--disable-gpu',
  // Each window would load the address bar's own web pages, and keep a process in reserve. This list replaces
  // Playwright's, whose last two it needs.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,PaintHolding,AvoidUnnecessaryBeforeUnloadCheckSync',
  // A page keeps its process from one test to the next, and with it the code that has been compiled.
  '--disable-site-isolation-trials',
  '--renderer-process-limit=1',
  // Whatever a page tries, it reaches no other machine.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const axeSource = readFileSync(join(projectRoot, 'node_modules/axe-core/axe.min.js'), 'utf8');

let browser: Promise<Browser> | undefined;
let sharedPage: Page | undefined;
const inUse: Page[] = [];
const cookies = new Map<string, string>();
const pageErrors: string[] = [];

/**
 * A `describe` for tests that call `openPage` on one platform. A test fails if a page violates its
 * Content-Security-Policy, throws, or sends a request to another host.
 */
export function describeInBrowser(name: string, tests: () => void): void {
  if (!executablePath) {
    if (process.env.WAYPOST_TEST_REQUIRE_BROWSER) throw new Error('No Chromium was found on the PATH');
    process.stderr.write(`SKIPPED "${name}": no Chromium was found on the PATH\n`);
    // eslint-disable-next-line jest/no-disabled-tests -- reported above, and a failure in CI
    describe.skip(name, tests);
    return;
  }
  describe(name, () => {
    afterEach(async () => {
      const seen = takePageErrors();
      await Promise.all(inUse.splice(0).map(release));
      takePageErrors();
      expect(seen).toEqual([]);
    });
    afterAll(async () => {
      await (await browser)?.close();
      browser = sharedPage = undefined;
      cookies.clear();
    });
    tests();
  });
}

/** Returns and clears the errors seen so far. A test that expects one takes it, and so does not fail because of it. */
export function takePageErrors(): string[] {
  return pageErrors.splice(0);
}

/**
 * A blank page with no session, on which `page.goto('/links')` opens the console. A new profile costs a window, a
 * process and a cold cache, so tests reuse one page unless they need more than a viewport or a colour scheme.
 */
export async function openPage(client: Client, options: BrowserContextOptions = {}): Promise<Page> {
  const { viewport, colorScheme = 'light', ...special } = options;
  if (Object.keys(special).length > 0 || inUse.includes(sharedPage!)) return use(await newPage(client, options));
  const page = use((sharedPage ??= await newPage(client, {})));
  await Promise.all([page.setViewportSize(viewport ?? desktopScreen), page.emulateMedia({ colorScheme })]);
  return page;
}

/** The same, signed in as the person with this role. Their password is the one in test/access/callers.ts. */
export async function openPageAs(admin: Client, role: string, options?: BrowserContextOptions): Promise<Page> {
  if (!cookies.has(role)) cookies.set(role, (await addSession(admin, role)).page.cookie!);
  const [name, value] = cookies.get(role)!.split('=') as [string, string];
  const page = await openPage(admin, options);
  await page.context().addCookies([{ name, value, domain: '127.0.0.1', path: '/v1', httpOnly: true }]);
  return page;
}

/** Goes to another screen without loading the console, and axe, again. */
export async function follow(page: Page, path: string): Promise<void> {
  await page.evaluate(
    `history.pushState({}, '', ${JSON.stringify(path)}), dispatchEvent(new PopStateEvent('popstate'))`,
  );
}

/** Shortens the intervals that the page starts from now on, so that a test need not wait seconds for the next poll. */
export async function speedUpPolling(page: Page): Promise<void> {
  await page.evaluate(`{
    const original = setInterval;
    window.setInterval = (run, ms) => original(run, Math.min(ms, 500));
    undefined;
  }`);
}

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });

function use(page: Page): Page {
  inUse.push(page);
  return page;
}

async function newPage(client: Client, options: BrowserContextOptions): Promise<Page> {
  browser ??= chromium.launch({ executablePath, args });
  const baseURL = `http://127.0.0.1:${client.target.apiPort}`;
  const defaults = { baseURL, viewport: desktopScreen, locale: 'en-US', reducedMotion: 'reduce' } as const;
  const context = await (await browser).newContext({ ...defaults, ...options });
  context.setDefaultTimeout(timeoutMs);
  // Requests are observed, not intercepted, because interception would turn the cache off.
  context.on('request', (request) => {
    if (new URL(request.url()).origin !== baseURL) pageErrors.push(`Request to another host: ${request.url()}`);
  });
  context.on('weberror', (failure) => pageErrors.push(`Page error: ${failure.error().stack}`));
  context.on('console', (message) => {
    if (/Content.Security.Policy/i.test(message.text())) pageErrors.push(`CSP violation: ${message.text()}`);
  });
  return context.newPage();
}

async function release(page: Page): Promise<void> {
  if (page !== sharedPage) return page.context().close();
  if (page.url().startsWith('http')) await page.evaluate('localStorage.clear()');
  await page.goto('about:blank');
  await page.context().clearCookies();
}

/** Fails on any serious or critical axe violation in what the page shows now. */
export async function expectAccessible(page: Page): Promise<void> {
  // axe is evaluated, because the policy would block a script element.
  await page.evaluate(`window.axe || (() => { ${axeSource}\n })(), undefined`);
  // Wait for transitions to end, because contrast is measured on the final colours.
  await page.evaluate(
    `Promise.allSettled(document.getAnimations().filter((one) => one instanceof CSSTransition).map((one) => one.finished)).then(() => {})`,
  );
  // The rule "region" is slow, and its findings are only moderate.
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run({ iframes: false, preload: false, resultTypes: ['violations'], rules: { region: { enabled: false } } })`,
  );
  const severe = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(severe.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`))).toEqual(
    [],
  );
}
