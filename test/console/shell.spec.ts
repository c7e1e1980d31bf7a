import { gzipSync } from 'node:zlib';
import { addPerson, password } from '../access/callers';
import { describeInBrowser, expectAccessible, openPage, openPageAs, phoneScreen } from '../support/browser';
import { type Platform, startPlatform } from '../support/platform';

let platform: Platform;

beforeAll(async () => {
  platform = await startPlatform();
});
afterAll(() => platform.stop());

const get = (path: string, headers = {}) => platform.client.api('GET', path, undefined, headers);
const html = { accept: 'text/html' };

describe('serving the console', () => {
  it("gives a browser the page at any address, under a policy that allows only the console's scripts", async () => {
    for (const answer of [await get('/'), await get('/links/some-id?range=week', html)]) {
      expect([answer.status, answer.headers['cache-control']]).toEqual([200, 'no-cache']);
      expect(answer.headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
    }
  });

  it.each([
    ['/v1/nothing', html],
    ['/v1', html],
    ['/nothing', {}],
    ['/assets/nothing.js', html],
    ['/assets/', html],
  ])('answers %s with a problem', async (path, headers) => {
    const answer = await get(path, headers);
    expect([answer.status, answer.json.code]).toEqual([404, 'not-found']);
  });

  it.each(['br', 'gzip'])('sends its files in %s, to be kept for good', async (encoding) => {
    const [script] = /\/assets\/[^"]+\.js/.exec((await get('/')).text)!;
    const { headers } = await get(script, { 'accept-encoding': encoding });
    expect(headers).toMatchObject({
      'content-encoding': encoding,
      'cache-control': expect.stringContaining('immutable'),
    });
  });
});

describeInBrowser('the shell', () => {
  it('signs in at the address that was asked for, and signs out', async () => {
    const [page, { name }] = await Promise.all([openPage(platform.client), addPerson(platform.client, 'editor')]);
    await page.goto('/overview');
    await page.getByLabel('Name').fill(name);
    await page.getByLabel('Password', { exact: true }).fill('not the password');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').waitFor();
    await expectAccessible(page);
    await page.getByLabel('Password', { exact: true }).fill(password);
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Overview' }).waitFor();
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
    expect(await page.context().cookies()).toEqual([]);
  });

  it('asks for a sign-in when the session has ended', async () => {
    const page = await openPageAs(platform.client, 'viewer');
    await page.goto('/');
    await page.getByText('No links yet').waitFor();
    await page.context().clearCookies();
    await page.getByRole('link', { name: 'Broken links' }).click();
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
    expect(await page.getByRole('navigation').count()).toBe(0);
  });

  it('shows the first screen with under 250 kB of gzipped JavaScript', async () => {
    const page = await openPageAs(platform.client, 'admin');
    const scripts: Promise<Buffer>[] = [];
    page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.body()));
    await page.goto('/');
    await page.getByText('No links yet').waitFor();
    const bytes = (await Promise.all(scripts)).reduce((sum, script) => sum + gzipSync(script).length, 0);
    expect(bytes).toBeGreaterThan(50_000);
    expect(bytes).toBeLessThan(250_000);
  });

  it('can be skipped and navigated by keyboard at phone width', async () => {
    const page = await openPageAs(platform.client, 'viewer', { viewport: phoneScreen });
    await page.goto('/');
    await page.getByText('No links yet').waitFor();
    for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    expect(await page.evaluate('document.activeElement.id')).toBe('content');
    await page.getByRole('button', { name: 'Menu' }).press('Enter');
    await page.getByRole('link', { name: 'Overview' }).press('Enter');
    await page.getByText('No clicks in this range').waitFor();
  });
});
