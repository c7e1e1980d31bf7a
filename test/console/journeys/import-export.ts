import { readFile } from 'node:fs/promises';
import { button, expectAccessible, field, openPageAs, type Page, phoneScreen } from '../../support/browser';
import type { Client } from '../../support/client';
import type { Platform } from '../../support/platform';
import { startSite } from '../../support/site-server';
import { newSite } from '../../support/sites';

const url = 'https://example.com/';

async function choose(page: Page, name: string, text: string) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: /^Choose .* file/ }).press('Enter'),
  ]);
  await chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
}

const figure = (page: Page, name: string) => page.getByRole('group', { name }).locator('p').last().textContent();

export function importExportJourneys(getPlatform: () => Platform): void {
  let platform: Platform;
  let admin: Client;
  beforeAll(() => {
    [platform, admin] = [getPlatform(), getPlatform().client];
  });

  it('shows the dry run of a dropped file, and imports it to a chosen domain only once that is confirmed', async () => {
    const [site, page] = await Promise.all([newSite(admin), openPageAs(admin, 'author')]);
    const markup = '<img src=x>';
    const text = `key,url,title,clicks\n007,${url}bond,${markup},12\nbad,javascript:1,,\nb,${url}b,,\n`;
    await page.goto('/imports');
    await page.getByText('No imports yet').waitFor();
    await page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([${JSON.stringify(text)}], 'old links.csv'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }`);
    await page.getByRole('row', { name: /^3 Left out/ }).waitFor();
    await page.getByRole('row', { name: markup }).waitFor();
    const figures = await Promise.all(['Format', 'To create', 'Problems'].map((name) => figure(page, name)));
    expect(figures).toEqual(['CSV or TSV', '2', '1']);
    await expectAccessible(page);

    await field(page, 'Domain').selectOption(site.host);
    expect(await button(page, 'Import 2 links').count()).toBe(0);
    await button(page, 'Check again').click();
    await page.getByRole('row', { name: site.host }).first().waitFor();
    expect((await admin.get(`/v1/links?domain=${site.host}`)).items).toEqual([]);

    // Nothing goes live without the projector, so the import is seen under way.
    await platform.kill('projector', 'SIGSTOP');
    try {
      await button(page, 'Import 2 links').click();
      await page.getByText('It goes on if you leave').waitFor();
      expect(Number(await page.getByRole('progressbar').getAttribute('aria-valuenow'))).toBeLessThan(100);
    } finally {
      await platform.kill('projector', 'SIGCONT');
    }
    await page.getByText('Everything that was created is live').waitFor();
    expect(await page.getByRole('progressbar').getAttribute('aria-valuenow')).toBe('100');
    expect((await site.visit('/007')).headers.location).toBe(`${url}bond`);
    await page.getByRole('link', { name: 'Import another file' }).click();
    await page.getByRole('row', { name: new RegExp(`${site.host}.* 2 1 Done`) }).waitFor();
  });

  it('offers the option that resolves an ambiguous file, and does not apply it to the next one', async () => {
    const page = await openPageAs(admin, 'editor', { viewport: phoneScreen, colorScheme: 'dark' });
    await page.goto('/imports');
    await choose(page, 'odd.csv', `one,two\n${url}x,first\n${url}y,second\n`);
    await field(page, 'Columns').fill('url:one,key:two');
    await page.keyboard.press('Enter');
    await button(page, 'Import 2 links').waitFor();

    await choose(page, 'dates.csv', `key,url,created\napril,${url},03/04/2021\n`);
    await field(page, 'Date order').selectOption('dmy');
    await expectAccessible(page);
    await button(page, 'Check again').click();
    await page.getByRole('row', { name: /april.*Apr 3, 2021/ }).waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(phoneScreen.width);
    await button(page, 'Import 1 link').click();
    await page.getByRole('link', { name: 'See the links' }).waitFor();
    expect((await admin.get('/v1/links?q=april')).items).toMatchObject([{ createdAt: '2021-04-03T00:00:00.000Z' }]);
  });

  it('lets a viewer export a domain, says what the format cannot carry, and offers them no import', async () => {
    const [site, page] = await Promise.all([newSite(admin), openPageAs(admin, 'viewer')]);
    await Promise.all([site.link({ url: `${url}here` }), admin.link({ url: `${url}elsewhere` })]);
    await page.goto('/export?domain=gone.test');
    await button(page, 'Download').click();
    await page.getByRole('alert').waitFor();
    // The choice lives in the address, so the radio follows a moment after the click.
    await page.getByRole('radio', { name: 'nginx' }).click();
    await page.getByRole('region', { name: 'What nginx cannot carry' }).getByText('Passwords').waitFor();
    await field(page, 'Domain').selectOption(site.host);
    await page.waitForURL(`**/export?domain=${site.host}&format=nginx`);
    await expectAccessible(page);
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
    const text = await readFile(await download.path(), 'utf8');
    expect(download.suggestedFilename()).toBe('waypost.conf');
    expect([text.includes(`${url}here`), text.includes(`${url}elsewhere`)]).toEqual([true, false]);
    expect(await page.getByRole('link', { name: 'Import' }).count()).toBe(0);
  });

  it('shows the token and the address that a YOURLS plugin needs', async () => {
    const page = await openPageAs(admin, 'admin');
    await page.goto('/settings/api-keys');
    await button(page, 'New key').click();
    await field(page, 'Name').fill('Blog');
    await page.getByRole('radio', { name: 'YOURLS' }).check();
    await button(page, 'Create key').click();
    await page.getByRole('row', { name: 'Blog YOURLS' }).waitFor();
    const [token, address] = await page.getByRole('alert').locator('code').allTextContents();
    expect(address).toBe(`http://127.0.0.1:${admin.target.apiPort}/yourls-api.php`);
    const answer = await admin.get(`/yourls-api.php?signature=${token}&action=shorturl&format=json&url=${url}post`);
    expect(answer).toMatchObject({ status: 'success' });
    await expectAccessible(page);
  });

  it("sets a domain's provider, keeps its token through another edit, and removes it", async () => {
    const bitly = await startSite((request, response) => {
      const link = `https://short.example/${request.headers.authorization?.split(' ')[1]}`;
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify({ link }));
    });
    try {
      const [{ host }, page] = await Promise.all([newSite(admin), openPageAs(admin, 'admin')]);
      const shorten = () => admin.expect(200, 'POST', '/v1/shortlinks', { url, domain: host });
      await page.goto('/settings/domains');
      await button(page, `Edit: ${host}`).click();
      await field(page, 'Provider').selectOption('bitly');
      await field(page, 'Endpoint').fill(`${bitly.url}/v4/shorten`);
      await button(page, 'Save').click();
      await page.getByText('Is required for a new type or endpoint').waitFor();
      await expectAccessible(page);
      await field(page, 'Token').fill('the-token');
      await button(page, 'Save').click();
      await page.getByText('provider: Bitly').waitFor();
      await button(page, `Edit: ${host}`).click();
      await field(page, 'Generated keys').selectOption('sequential');
      await button(page, 'Save').click();
      await page.getByText('sequential keys · provider: Bitly').waitFor();
      expect(await shorten()).toMatchObject({ source: 'provider', shortUrl: 'https://short.example/the-token' });
      await button(page, `Edit: ${host}`).click();
      await field(page, 'Provider').selectOption('');
      await button(page, 'Save').click();
      await page.getByText('provider: Bitly').waitFor({ state: 'detached' });
      expect(await shorten()).toMatchObject({ source: 'local' });
    } finally {
      await bitly.stop();
    }
  });
}
