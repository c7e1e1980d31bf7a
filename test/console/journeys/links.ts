import { consoleLimits } from '../../../apps/console/src/limits';
import { feed, madeClick } from '../../clicks/made-clicks';
import { startSite, status } from '../../jobs/site';
import { button, expectAccessible, field, follow, openPageAs, phoneScreen } from '../../support/browser';
import type { Client } from '../../support/client';
import { eventually } from '../../support/eventually';
import type { Platform } from '../../support/platform';
import { expectRequested } from './expect-requested';

const url = 'https://example.com/';

export function linkJourneys(getPlatform: () => Platform): void {
  let platform: Platform;
  let client: Client;
  beforeAll(() => {
    [platform, client] = [getPlatform(), getPlatform().client];
  });

  const findLinks = async (query: string) => (await client.get(`/v1/links?${query}`)).items;

  async function open(path: string, role = 'admin', options = {}) {
    const page = await openPageAs(client, role, options);
    await page.goto(path);
    await page.getByRole('heading', { level: 1 }).waitFor();
    return page;
  }

  it('makes one link of a double submit, by keyboard alone, and offers it to copy, try and scan', async () => {
    const page = await open('/', 'author');
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await page.keyboard.type('example.com/twice');
    await page.evaluate('document.forms[0].requestSubmit(), document.forms[0].requestSubmit()');
    const tryIt = await page.getByRole('link', { name: 'Try it' }).getAttribute('href');
    await button(page, 'Copy').press('Enter');
    await button(page, 'Copied').waitFor();
    await button(page, 'QR code').press('Enter');
    await page.getByRole('img', { name: /^QR code of/ }).waitFor({ state: 'attached' });
    await page.evaluate(`document.querySelector('[role=dialog] img').decode()`);
    expect(await findLinks('q=twice')).toMatchObject([{ shortUrl: tryIt, url: 'https://example.com/twice' }]);
    expect(await page.evaluate('navigator.clipboard.readText()')).toBe(tryIt);
  });

  it('stops offering a new link once it is in the trash, and restores it from its row there', async () => {
    const page = await open('/links?q=short-lived', 'author');
    await field(page, 'Destination').fill(url);
    await field(page, 'Key').fill('short-lived');
    await page.keyboard.press('Enter');
    await button(page, 'QR code').waitFor();
    await field(page, 'Select short-lived').check();
    await button(page, 'Move to trash').click();
    await button(page, 'QR code').waitFor({ state: 'detached' });
    await page.getByRole('link', { name: 'Trash' }).click();
    await button(page, 'Restore short-lived').click();
    await page.getByText('The trash is empty').waitFor();
    await client.expectVisit('/short-lived', 302, url);
  });

  it('explains a bad URL and a taken key beside their fields, and loses nothing typed', async () => {
    await client.link({ url, key: 'taken' });
    const page = await open('/');
    await field(page, 'Destination').fill('javascript:alert(1)');
    await field(page, 'Key').fill('taken');
    await button(page, 'More settings').click();
    await field(page, 'Title').fill('Kept');
    await field(page, 'Click limit').fill('5');
    await field(page, 'Status').selectOption('307');
    await field(page, 'Forward the path after the key').check();
    await button(page, 'Add target').click();
    await page.getByRole('textbox', { name: 'Target 1' }).fill(`${url}de`);
    await field(page, 'Query').fill('from=poster');
    await page.keyboard.press('Enter');
    await field(page, 'Destination').and(page.locator('[aria-invalid=true]')).fill(url);
    await page.keyboard.press('Enter');
    await field(page, 'Key').and(page.locator('[aria-invalid=true]')).waitFor();
    await expectAccessible(page);
    await page.getByRole('button', { name: /^Use “/ }).click();
    const key = await field(page, 'Key').inputValue();
    await page.keyboard.press('Enter');
    await button(page, 'Copy').waitFor();
    const targets = [{ url: `${url}de`, when: { query: { from: 'poster' } } }];
    expect(await findLinks('q=Kept')).toMatchObject([
      { key, url, maxClicks: 5, redirectStatus: 307, forwardPath: true, targets },
    ]);
  });

  it('keeps filters in the address, and tags, trashes, undoes and purges in bulk', async () => {
    for (const key of ['bulk-a', 'bulk-b', 'apart']) await client.link({ url, key });
    const page = await open('/links?sort=oldest');
    await page.getByPlaceholder('Any tag').focus();
    for (const path of ['/v1/tags', '/v1/domains'])
      await expectRequested(page, path, 'limit', consoleLimits.selectOptions);
    await page.getByRole('searchbox').fill('bulk');
    await page.waitForURL('**/links?sort=oldest&q=bulk');
    await page.reload();
    const all = field(page, 'Select all on this page');
    await all.check();
    await field(page, 'Tag to add or remove').fill('spring');
    await button(page, 'Add tag').click();
    await page.getByText('Changed 2 links').waitFor();
    expect(await findLinks('tag=spring')).toHaveLength(2);
    await all.check();
    await button(page, 'Move to trash').click();
    await page.getByText('No link matches').waitFor();
    await button(page, 'Undo').click();
    await page.getByText('Restored 2 links').waitFor();
    await field(page, 'Select bulk-a').check();
    await button(page, 'Move to trash').click();
    await page.getByText('Moved 1 link').waitFor();
    await page.getByRole('link', { name: 'Trash' }).click();
    await button(page, 'Restore bulk-a').waitFor();
    await all.check();
    await button(page, 'Purge').click();
    await button(page, 'Purge for good').click();
    await page.getByText('The trash is empty').waitFor();
    expect(await findLinks('q=bulk&state=all')).toMatchObject([{ key: 'bulk-b', state: 'active' }]);
  });

  it('reports a conflicting edit, keeps the other change, and reverts from the history', async () => {
    const path = `/v1/links/${(await client.link({ url })).id}`;
    const page = await open(path.slice('/v1'.length));
    await button(page, 'Edit').click();
    await field(page, 'Destination').fill(`${url}mine`);
    await client.expect(200, 'PATCH', path, { title: 'Theirs' });
    await button(page, 'Save').click();
    await page.getByText('They changed: Title').waitFor();
    expect(await client.get(path)).toMatchObject({ url });
    await button(page, 'Save anyway').click();
    await page.getByText(`Destination: ${url} → ${url}mine`).waitFor();
    await page.getByText(`→ ${url}mine`, { exact: true }).waitFor();
    expect(await client.get(path)).toMatchObject({ url: `${url}mine`, title: 'Theirs' });
    await button(page, 'Revert to this: version 1').click();
    await page.getByText('version 1 are back').waitFor();
    expect(await client.get(path)).toMatchObject({ url, title: null });
  });

  it('reorders targets, explains a bad one beside it, and asks before edits are lost', async () => {
    const targets = ['ios', 'android', 'linux'].map((os) => ({ url: url + os, when: { os: [os] } }));
    const path = `/v1/links/${(await client.link({ url, targets })).id}`;
    const page = await open(path.slice('/v1'.length), 'admin', { viewport: phoneScreen });
    await button(page, 'Edit').click();
    await button(page, 'Move up: target 3').press('Enter');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Escape');
    await button(page, 'Keep editing').click();
    const second = page.getByRole('textbox', { name: 'Target 2' });
    await second.fill('javascript:alert(1)');
    await button(page, 'Save').click();
    await second.and(page.locator('[aria-invalid=true]')).fill(`${url}ios`);
    await button(page, 'Save').click();
    await page.getByText('Saved', { exact: true }).waitFor();
    expect(await client.get(path)).toMatchObject({ targets: [targets[2], targets[0], targets[1]] });

    await button(page, 'Edit').press('Enter');
    await field(page, 'Title').fill('Dropped');
    // A click by position fails if the notification covers the button.
    const { x, y, width, height } = (await button(page, 'Cancel').boundingBox())!;
    await page.mouse.click(x + width / 2, y + height / 2);
    await button(page, 'Discard').click();
    await page.getByRole('dialog').first().waitFor({ state: 'detached' });
    expect(await client.get(path)).toMatchObject({ title: null });
  });

  it("counts by the viewer's days, and shows a click as it happens", async () => {
    const { id, key } = await client.link({ url });
    const day = new Date(Date.now() - 3 * 86_400_000).toISOString().slice(0, 10);
    // Tokyo's day ends at 15:00 UTC.
    await feed(
      platform,
      ['14:59', '15:01', '15:02'].map((time) => madeClick(id, `${day}T${time}Z`)),
    );
    const page = await open(`/links/${id}?range=custom&from=${day}&to=${day}`, 'viewer', { timezoneId: 'Asia/Tokyo' });
    const total = page.getByRole('group', { name: 'Clicks', exact: true });
    expect(await total.textContent()).toBe('Clicks1');
    await field(page, 'Range').selectOption('week');
    await page.getByText('Live', { exact: true }).waitFor();
    await client.visit(`/${key}`, { referer: 'https://news.example/' });
    await page.getByRole('region', { name: 'Latest clicks' }).getByText('news.example').waitFor();
    await eventually(async () => expect(await total.textContent()).toBe('Clicks4'), 30_000);
    await expectRequested(page, `/v1/links/${id}/stats`, 'top', consoleLimits.breakdownValues);
    await expectRequested(page, '/v1/clicks', 'limit', consoleLimits.latestClicks);
  });

  it('creates a link on a chosen domain, and lists it as broken once its check fails', async () => {
    const site = await startSite('127.0.0.1');
    try {
      await client.expect(201, 'POST', '/v1/domains', { host: 'checked.test', checkLinks: true });
      const page = await open('/');
      await field(page, 'Domain').selectOption('checked.test');
      await field(page, 'Destination').fill(site.serve('/gone', status(404)));
      await page.keyboard.press('Enter');
      await eventually(async () => expect(await findLinks('broken=true')).toHaveLength(1), 60_000);
      await page.getByRole('link', { name: 'Broken links' }).click();
      await page.getByText('Answers 404').waitFor();
      expect(await page.getByRole('table').getByRole('link').allTextContents()).toEqual([
        expect.stringContaining('checked.test'),
      ]);
    } finally {
      site.stop();
    }
  });

  it('limits the tags shown at a time, and the time to undo', async () => {
    const limit = consoleLimits.tagsShown;
    const tags = Array.from({ length: limit + 1 }, (_, n) => `many-${n}`);
    const { id } = await client.link({ url, key: 'many-tags', tags });
    const page = await open('/links?q=many-tags');
    await page.getByPlaceholder('Any tag').fill('many-');
    await eventually(async () => expect(await page.getByRole('option', { name: 'many-' }).count()).toBe(limit));
    await page.keyboard.press('Escape');

    await page.evaluate(`{
      const set = setTimeout;
      window.delays = [];
      window.setTimeout = (run, ms) => (delays.push(ms), set(run, ms));
      undefined;
    }`);
    await field(page, 'Select all on this page').check();
    await button(page, 'Move to trash').click();
    await button(page, 'Undo').waitFor();
    await eventually(async () => expect(await page.evaluate('delays')).toContain(consoleLimits.undoMs));
    await client.expect(200, 'POST', `/v1/links/${id}/purge`);
  });

  it('pages through a long list, comes back to the same page, and leaves one that is emptied', async () => {
    const pageSize = consoleLimits.linksPerPage;
    const links = Array.from({ length: pageSize + 1 }, () => ({ url, tags: ['many'] }));
    await client.expect(200, 'POST', '/v1/links/bulk', { links });
    const page = await open('/links?tag=many');
    const rows = page.locator('tbody tr');
    await button(page, 'Next').click();
    await eventually(async () => expect(await rows.count()).toBe(1), 30_000);
    await rows.getByRole('link').click();
    await button(page, 'QR code').waitFor();
    await page.goBack();
    await page.getByText('Page 2').waitFor();
    await button(page, 'Previous').click();
    await eventually(async () => expect(await rows.count()).toBe(pageSize), 30_000);
    await button(page, 'Next').click();
    await eventually(async () => expect(await rows.count()).toBe(1), 30_000);
    await rows.getByRole('checkbox').check();
    await button(page, 'Move to trash').click();
    await eventually(async () => expect(await rows.count()).toBe(pageSize), 30_000);
  });

  it.each(['viewer', 'author'])("offers the %s role no change to another's link", async (role) => {
    const { id, key } = await client.link({ url });
    const page = await open(`/links?q=${key}`, role);
    await page.getByRole('table').waitFor();
    expect(await button(page, 'Shorten').count()).toBe(role === 'author' ? 1 : 0);
    expect(await page.getByRole('table').getByRole('checkbox').count()).toBe(0);
    await page.locator(`a[href="/links/${id}"]`).click();
    await button(page, 'QR code').waitFor();
    expect(await page.getByRole('button', { name: /Edit|trash/ }).count()).toBe(0);
  });

  it.each([
    ['light', { colorScheme: 'light' }],
    ['dark, on a phone', { colorScheme: 'dark', viewport: phoneScreen }],
  ])('renders markup that users wrote as text, and is accessible: %s', async (_, options) => {
    const markup = '<img src=x onerror=alert(1)>';
    const { id, key } = await client.link({
      url: `${url}${'w'.repeat(500)}?"><script>`,
      title: markup,
      tags: [markup],
    });
    await client.expect(200, 'PATCH', `/v1/links/${id}`, { notes: markup });
    await feed(platform, [
      madeClick(id, Date.now(), {
        referrer: `https://odd.example/${markup}`,
        destination: `${url}?utm_source=${markup}`,
      }),
    ]);
    const list = `/links?tag=${encodeURIComponent(markup)}`;
    const page = await open(list, 'admin', options);
    for (const [path, title, last] of [
      [list, 'Links', markup],
      [`/links/${id}`, key, 'odd.example'],
      ['/overview', 'Overview', markup],
    ] as const) {
      await follow(page, path);
      await page.getByRole('heading', { level: 1, name: title }).waitFor();
      await page.getByText(last).first().waitFor();
      expect(await page.locator('img[src=x], main script').count()).toBe(0);
      expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true);
      await expectAccessible(page);
    }
    await field(page, 'Sources by').selectOption('utmSources');
    await page.getByRole('region', { name: 'Sources' }).getByText(markup).waitFor();
  });
}
