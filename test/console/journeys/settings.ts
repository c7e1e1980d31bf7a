import { Page as Caller, password } from '../../access/callers';
import { button, expectAccessible, field, openPageAs, speedUpPolling } from '../../support/browser';
import type { Client } from '../../support/client';
import { eventually } from '../../support/eventually';
import type { Platform } from '../../support/platform';
import { startSite } from '../../support/site-server';

export function settingsJourneys(getPlatform: () => Platform): void {
  let admin: Client;
  beforeAll(() => {
    admin = getPlatform().client;
  });

  it('adds, edits and removes a domain and a person, and explains an error beside its field', async () => {
    const page = await openPageAs(admin, 'admin');
    await page.goto('/settings');
    await button(page, 'Add a domain').click();
    await field(page, 'Host').fill('go.example');
    await field(page, 'Home address').fill('javascript:alert(1)');
    await button(page, 'Add domain').click();
    await field(page, 'Home address').and(page.locator('[aria-invalid=true]')).waitFor();
    expect(await page.getByRole('dialog').textContent()).not.toContain('homeUrl');
    await expectAccessible(page);
    await field(page, 'Home address').fill('https://example.com/home');
    await button(page, 'Add domain').click();
    await admin.on('go.example').expectVisit('/', 302, 'https://example.com/home');
    await button(page, 'Edit: go.example').click();
    await field(page, 'Home address').clear();
    await field(page, 'Not-found address').fill('https://example.com/lost');
    await button(page, 'Save').click();
    await admin.on('go.example').expectVisit('/', 302, 'https://example.com/lost');
    await button(page, 'Delete: go.example').click();
    await button(page, 'Delete domain').click();
    await eventually(() => admin.expect(404, 'GET', '/v1/domains/go.example'));

    await page.getByRole('link', { name: 'People' }).click();
    await button(page, 'Add a person').click();
    await field(page, 'Name').fill('<b>Grace</b>');
    await field(page, 'Password').fill(password);
    await page.getByRole('radio', { name: 'Editor' }).check();
    await button(page, 'Add person').click();
    await page.getByRole('row', { name: '<b>Grace</b> Editor' }).waitFor();
    await expectAccessible(page);
    await button(page, 'Edit: <b>Grace</b>').click();
    await field(page, 'Name').fill('Grace');
    await field(page, 'New password').fill('a password of her own');
    await page.getByRole('radio', { name: 'Viewer' }).check();
    await button(page, 'Save').click();
    await page.getByRole('row', { name: 'Grace Viewer' }).waitFor();
    const grace = await new Caller(admin).signIn('Grace', 'a password of her own');
    await button(page, 'Remove: Grace').click();
    await button(page, 'Remove person').click();
    await eventually(() => grace.expect(401, 'GET', '/v1/me'));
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

  it('creates a webhook, sends a delivery again, pauses it, replaces its secret and deletes it', async () => {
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
      const secret = await page.getByText(/^whsec_/).textContent();
      await speedUpPolling(page);
      await page.getByRole('link', { name: `${receiver.url}/hook` }).click();
      await admin.link({ url: 'https://example.com/', title: 'Example' });
      await page
        .getByRole('row')
        .filter({ hasText: /LinkCreated.*Delivered/ })
        .waitFor();
      await expectAccessible(page);
      await button(page, 'Send again: LinkCreated').click();
      await eventually(() => expect(received).toEqual([received[0], received[0]]));

      await page.goBack();
      const choose = async (name: string) => {
        await button(page, `More: ${receiver.url}/hook`).click();
        await page.getByRole('menuitem', { name }).click();
      };
      await choose('Pause');
      await page.getByText('Paused', { exact: true }).waitFor();
      expect((await admin.get('/v1/webhooks')).items).toMatchObject([{ state: 'paused' }]);
      await choose('Resume');
      await page.getByText('Paused', { exact: true }).waitFor({ state: 'detached' });
      await choose('Replace the secret');
      await button(page, 'Replace secret').click();
      expect(await page.getByText(/^whsec_/).textContent()).not.toBe(secret);
      await choose('Delete');
      await button(page, 'Delete webhook').click();
      await page.getByText('No webhooks yet').waitFor();
    } finally {
      await receiver.stop();
    }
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
}
