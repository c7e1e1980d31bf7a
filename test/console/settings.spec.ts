import { setupToken } from '@waypost/passwords';
import { Page as Caller, password } from '../access/callers';
import { describeInBrowser, expectAccessible, openPage, openPageAs, type Page, takeFaults } from '../support/browser';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { startSite } from '../support/site-server';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });

describeInBrowser('setup and settings in the console', () => {
  let platform: Platform;
  let admin: Client;
  sharePlatform((started) => ([platform, admin] = [started, started.client]), {
    WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32',
  });

  // First, because the others add people.
  it('creates the first admin at the printed address, who can then change their password', async () => {
    const page = await openPage(admin);
    await page.goto(`/setup#${setupToken(admin.target.key)}`);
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
    expect((await new Caller(admin).trySignIn('Ada', 'another long password')).status).toBe(201);
  });

  it('adds a domain and a person, and explains a refusal beside its field', async () => {
    const page = await openPageAs(admin, 'admin');
    await page.goto('/settings');
    await button(page, 'Add a domain').click();
    await field(page, 'Host').fill('go.example');
    await field(page, 'Home address').fill('javascript:alert(1)');
    await button(page, 'Add domain').click();
    await field(page, 'Home address').and(page.locator('[aria-invalid=true]')).waitFor();
    await expectAccessible(page);
    await field(page, 'Home address').fill('https://example.com/home');
    await button(page, 'Add domain').click();
    await admin.on('go.example').expectVisit('/', 302, 'https://example.com/home');

    await page.getByRole('link', { name: 'People' }).click();
    await button(page, 'Add a person').click();
    await field(page, 'Name').fill('<b>Grace</b>');
    await field(page, 'Password').fill(password);
    await page.getByRole('radio', { name: 'Editor' }).check();
    await button(page, 'Add person').click();
    await page.getByRole('row', { name: '<b>Grace</b> Editor' }).waitFor();
    await expectAccessible(page);
  });

  it('shows a new key once, and revokes it', async () => {
    const page = await openPageAs(admin, 'admin', { colorScheme: 'dark' });
    await page.goto('/settings/api-keys');
    await button(page, 'New key').click();
    await field(page, 'Name').fill('Deploy');
    await page.keyboard.press('Enter');
    const holder = admin.as((await page.getByText(/^waypost_/).textContent())!);
    expect(await holder.get('/v1/me')).toMatchObject({ name: 'Deploy', role: 'author', domains: null });
    await expectAccessible(page);
    await button(page, 'Revoke: Deploy').click();
    await button(page, 'Revoke key').click();
    await page.getByText('No API keys yet').waitFor();
    await holder.expect(401, 'GET', '/v1/me');
  });

  it('creates a webhook, lists its deliveries and sends one again', async () => {
    const received: unknown[] = [];
    const receiver = await startSite((request, response) => {
      received.push(request.headers['webhook-id']);
      response.writeHead(204).end();
    });
    try {
      const page = await openPageAs(admin, 'admin');
      await page.goto('/settings/webhooks');
      await button(page, 'New webhook').click();
      await field(page, 'URL').fill(`${receiver.url}/hook`);
      await field(page, 'Links').check();
      await expectAccessible(page);
      await button(page, 'Create webhook').click();
      await page.getByText(/^whsec_/).waitFor();
      await page.getByRole('link', { name: `${receiver.url}/hook` }).click();
      await admin.link({ url: 'https://example.com/', title: 'Example' });
      await page
        .getByRole('row')
        .filter({ hasText: /LinkCreated.*Delivered/ })
        .waitFor();
      await expectAccessible(page);
      await button(page, 'Send again: LinkCreated').click();
      await eventually(() => expect(received).toEqual([received[0], received[0]]));
    } finally {
      await receiver.stop();
    }
  });

  it('shows the lag and an unfinished rebuild while the projector is away, and their end when it is back', async () => {
    const page = await openPageAs(admin, 'admin');
    await page.goto('/settings/health');
    const linkList = page.getByRole('group', { name: 'Link list' });
    await linkList.getByText('Up to date').waitFor();
    const readers = page.getByRole('group', { name: 'Other readers' });
    await readers.filter({ hasText: 'webhooks0 behind' }).waitFor();
    await platform.kill('projector');
    await admin.expect(201, 'POST', '/v1/api-keys', { name: 'An event', role: 'viewer' });
    await linkList.getByText('1 behind').waitFor();
    expect(await readers.textContent()).toContain('webhooks1 behind');
    await button(page, 'Rebuild routes').click();
    await page.getByText(/^0 of \d+ events/).waitFor();
    expect(await page.getByRole('progressbar').getAttribute('aria-valuenow')).toBe('0');
    await expectAccessible(page);

    await platform.start('projector');
    await page.getByText('Finished.').waitFor();
    await linkList.getByText('Up to date').waitFor();
  });

  it('shows an editor only the domains, to read, and their own account', async () => {
    const page = await openPageAs(admin, 'editor');
    await page.goto('/settings/people');
    await page.getByText('Change your password').waitFor();
    const sections = page.getByRole('navigation', { name: 'Parts of the settings' }).getByRole('link');
    expect(await sections.allTextContents()).toEqual(['Domains', 'Your account']);
    await sections.first().click();
    await page.getByText('Default', { exact: true }).waitFor();
    expect(await page.getByRole('main').getByRole('button').count()).toBe(0);
  });

  it('notices, in these tests, a page that throws, breaks its policy, calls another host or is inaccessible', async () => {
    const page = await openPage(admin);
    const elsewhere = `http://127.0.0.1:${admin.target.visitorPort}/`;
    await page.setContent(`<img src="${elsewhere}"><script>throw new Error('on purpose')</script>`);
    await expect(expectAccessible(page)).rejects.toThrow('image-alt');
    await page.goto('/');
    await page.evaluate(`document.body.append(Object.assign(document.createElement('script'), { text: '1' }))`);
    const seen: string[] = [];
    await eventually(() => {
      seen.push(...takeFaults().map((fault) => fault.split(':')[0]!));
      expect(seen.sort()).toEqual(['CSP violation', 'Page error', 'Request to another host']);
    });
  });
});
