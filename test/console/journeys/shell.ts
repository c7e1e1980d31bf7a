import { gzipSync } from 'node:zlib';
import { setupToken } from '@waypost/passwords';
import { addPerson, Page as Caller, password } from '../../access/callers';
import {
  button,
  emptyCache,
  expectAccessible,
  field,
  openPage,
  openPageAs,
  phoneScreen,
  takePageErrors,
} from '../../support/browser';
import { eventually } from '../../support/eventually';
import type { Platform } from '../../support/platform';

export function shellJourneys(getPlatform: () => Platform): void {
  let platform: Platform;
  beforeAll(() => {
    platform = getPlatform();
  });

  // First, because the others add people.
  it('creates the first admin at the printed address, who can then change their password', async () => {
    const page = await openPage(platform.client);
    await page.goto(`/setup#${setupToken(platform.client.target.key)}`);
    await field(page, 'Name').fill('Ada');
    await field(page, 'Password').fill(password);
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.getByRole('link', { name: 'Your account' }).click();
    await field(page, 'Current password').fill(password);
    await field(page, 'New password').fill('another long password');
    await expectAccessible(page);
    await button(page, 'Change password').click();
    await page.getByText('Your password is changed').waitFor();
    expect((await new Caller(platform.client).trySignIn('Ada', 'another long password')).status).toBe(201);
  });

  it('signs in at the address that was asked for, and signs out once the API can be reached', async () => {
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
    await page.getByText('No clicks in this range').waitFor();
    await page.context().setOffline(true);
    try {
      await button(page, 'Sign out').click();
      await page.getByText('Waypost cannot be reached.').first().waitFor();
    } finally {
      await page.context().setOffline(false);
    }
    await button(page, 'Sign out').click();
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
    const page = await openPageAs(platform.client, 'admin', emptyCache);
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

  it('notices, in these tests, a page that throws, breaks its policy, calls another host or is inaccessible', async () => {
    const page = await openPage(platform.client);
    const elsewhere = `http://127.0.0.1:${platform.client.target.visitorPort}/`;
    await page.setContent(`<img src="${elsewhere}"><script>throw new Error('on purpose')</script>`);
    await expect(expectAccessible(page)).rejects.toThrow('image-alt');
    await page.goto('/');
    await page.evaluate(`document.body.append(Object.assign(document.createElement('script'), { text: '1' }))`);
    const seen: string[] = [];
    await eventually(() => {
      seen.push(...takePageErrors().map((fault) => fault.split(':')[0]!));
      expect(seen.sort()).toEqual(['CSP violation', 'Page error', 'Request to another host']);
    });
  });
}
