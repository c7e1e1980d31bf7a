import { consoleLimits } from '../../../apps/console/src/limits';
import { button, expectAccessible, follow, openPageAs, type Page, phoneScreen } from '../../support/browser';
import type { Client } from '../../support/client';
import { eventually } from '../../support/eventually';
import type { Platform } from '../../support/platform';
import { newSite } from '../../support/sites';
import { expectRequested } from './expect-requested';

const field = (page: Page, name: string) => page.getByRole('textbox', { name, exact: true });

export function ruleJourneys(getPlatform: () => Platform): void {
  let admin: Client;
  beforeAll(() => {
    admin = getPlatform().client;
  });
  const patternsOn = async (host: string) =>
    (await admin.get(`/v1/rules?domain=${host}`)).items.map((rule: any) => rule.pattern);

  it('tests a draft as it is typed, explains a bad pattern, and stores nothing until it is saved', async () => {
    const [site, page] = await Promise.all([newSite(admin), openPageAs(admin, 'editor')]);
    await page.goto(`/rules?domain=${site.host}`);
    await page.getByText('No rules on this domain yet').waitFor();
    await page.getByRole('link', { name: 'New rule' }).click();
    const action = page.getByRole('combobox', { name: 'Action', exact: true });
    await action.selectOption('page');
    await expectRequested(page, '/v1/pages', 'limit', consoleLimits.pageOptions);
    await action.selectOption('redirect');
    await field(page, 'Pattern').fill('/old?x');
    await page.getByText('Put parameters in "query".').waitFor();
    expect(await field(page, 'Pattern').getAttribute('aria-invalid')).toBe('true');

    await field(page, 'Pattern').fill('/old/:name');
    await field(page, 'Target').fill('/new/:name');
    await field(page, 'URL or path to test').fill('/old/ada');
    await page.getByText('/new/ada', { exact: true }).waitFor();
    await page.getByText('This rule wins.').waitFor();
    await page.getByRole('row', { name: 'name ada' }).waitFor();
    expect(await patternsOn(site.host)).toEqual([]);
    await page.getByText('More options').click();
    await expectAccessible(page);

    await button(page, 'Save rule').click();
    await page.getByRole('link', { name: '/old/:name' }).waitFor();
    await site.expectVisit('/old/ada', 301, '/new/ada');
  });

  it('warns of a rule that is never reached, reorders by keyboard and by dragging, and undoes a deletion', async () => {
    const [site, page] = await Promise.all([newSite(admin), openPageAs(admin, 'editor', { colorScheme: 'dark' })]);
    await site.rule('/docs/*', '/manual/:splat');
    await site.rule('/blog', '/news');
    await site.rule('/docs/faq', '/help');
    await page.goto(`/rules?domain=${site.host}`);
    await page.getByText('Never reached', { exact: true }).waitFor();
    await expectAccessible(page);

    await button(page, 'Move up: /docs/faq').focus();
    for (const place of [1, 0]) {
      await page.keyboard.press('Enter');
      await eventually(async () =>
        expect(await page.locator('tbody a[href^="/rules/"]:not(:text("See that"))').nth(place).textContent()).toBe(
          '/docs/faq',
        ),
      );
    }
    await page.getByText('Never reached', { exact: true }).waitFor({ state: 'detached' });
    await site.expectVisit('/docs/faq', 301, '/help');
    await page
      .getByTitle('Drag to reorder')
      .last()
      .dragTo(page.getByRole('row', { name: '/docs/faq' }));
    await eventually(async () => expect(await patternsOn(site.host)).toEqual(['/blog', '/docs/faq', '/docs/*']));

    await page.getByRole('row').nth(2).getByRole('link', { name: '/blog' }).waitFor();
    await button(page, 'More: /blog').click();
    await page.getByRole('menuitem', { name: 'Delete' }).click();
    await site.expectVisit('/blog', 404);
    await button(page, 'Undo').click();
    await site.expectVisit('/blog', 301, '/news');
  });

  it('reports a conflicting edit, asks before an edit is discarded, and reverts from the history', async () => {
    const [site, page] = await Promise.all([newSite(admin), openPageAs(admin, 'editor')]);
    const { id } = await site.rule('/a', '/first', { allowQuery: [], query: { p: ':id' }, notes: 'Kept' });
    await page.goto(`/rules/${id}`);
    await field(page, 'Target').fill('/mine');
    await admin.expect(200, 'PATCH', `/v1/rules/${id}`, { action: { type: 'redirect', to: '/theirs' } });
    await button(page, 'Save rule').click();
    await page.getByText('Somebody changed this').waitFor();
    await site.expectVisit('/a?p=1', 301, '/theirs');
    await button(page, 'Save rule').click();
    await site.expectVisit('/a?p=1&x=2', 301, '/mine');

    await page.getByRole('link', { name: '/a ?p=:id' }).click();
    await page.getByText('Action: 301 to /theirs').waitFor();
    await field(page, 'Target').fill('/unsaved');
    for (const discarding of ['Sign out', 'Revert to this']) {
      await button(page, discarding).first().click();
      await button(page, 'Keep editing').click();
    }
    expect(await field(page, 'Target').inputValue()).toBe('/unsaved');
    await site.expectVisit('/a?p=1', 301, '/mine');
    await button(page, 'Revert to this').first().click();
    await button(page, 'Discard').click();
    await eventually(async () => expect(await field(page, 'Target').inputValue()).toBe('/first'));
    await site.expectVisit('/a?p=1', 301, '/first');
  });

  it('asks before what was typed in a rule, a page or a layout is lost', async () => {
    const page = await openPageAs(admin, 'admin');
    const blocksUnload = () => page.evaluate(`!dispatchEvent(new Event('beforeunload', { cancelable: true }))`);
    await page.goto('/misses');
    const misses = page.getByRole('heading', { name: 'Misses' });
    await misses.waitFor();
    for (const [path, name] of Object.entries({
      '/rules/new': 'Pattern',
      '/pages/new': 'Title',
      '/pages/layout': 'Header',
    })) {
      await follow(page, path);
      await field(page, name).waitFor();
      expect([path, await blocksUnload()]).toEqual([path, false]);
      await field(page, name).fill('/typed');
      await page.getByRole('link', { name: 'Misses' }).click();
      await button(page, 'Keep editing').click();
      expect([path, await field(page, name).inputValue(), await blocksUnload()]).toEqual([path, '/typed', true]);
      await page.getByRole('link', { name: 'Misses' }).click();
      await button(page, 'Discard').click();
      await misses.waitFor();
    }
  });

  it('adds a rewrite tag, and gives the focus back', async () => {
    const page = await openPageAs(admin, 'editor');
    await page.goto('/rules/tags');
    await button(page, 'New tag').click();
    await field(page, 'Name').fill('sku');
    await field(page, 'Matches').fill('[A-Z]+');
    await page.keyboard.press('Enter');
    await page.getByRole('row', { name: '%sku% [A-Z]+' }).waitFor();
    expect(await page.locator(':focus').textContent()).toBe('New tag');
    await expectAccessible(page);
  });

  it("previews a page and a layout before they are saved, and runs none of the layout's scripts", async () => {
    const [site, page] = await Promise.all([newSite(admin), openPageAs(admin, 'admin')]);
    const preview = page.frameLocator('iframe');
    await page.goto('/pages/new');
    await field(page, 'Title').fill('Welcome');
    await field(page, 'Text').fill('Hello, **{{name}}**');
    await field(page, 'Sample for name').fill('<Ada>');
    await preview.locator('strong', { hasText: '<Ada>' }).waitFor();
    await expectAccessible(page);
    await button(page, 'Save page').click();
    await page.getByRole('link', { name: 'Welcome' }).waitFor();

    await follow(page, `/pages/layout?domain=${site.host}`);
    await field(page, 'Header').fill('<header>Example Ltd</header><script>document.body.remove()</script>');
    await preview.getByText('Example Ltd').waitFor();
    await button(page, 'Save layout').click();
    await eventually(async () => expect((await site.visit('/nothing')).text).toContain('<header>Example Ltd'));
  });

  it('makes a link and a rule out of misses, whose paths stay text, at phone width', async () => {
    const [site, page] = await Promise.all([newSite(admin), openPageAs(admin, 'editor', { viewport: phoneScreen })]);
    const odd = `/<img/src=x>*${'long'.repeat(30)}`;
    await eventually(async () => {
      await Promise.all([site.visit('/pricing'), site.visit(odd)]);
      expect((await admin.get(`/v1/misses?domain=${site.host}`)).items).toHaveLength(2);
    });
    const { path } = (await admin.get(`/v1/misses?domain=${site.host}&q=img`)).items[0];
    await page.goto(`/misses?domain=${site.host}`);
    await page.getByText(path).waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(phoneScreen.width);
    await expectAccessible(page);

    await button(page, 'Make a link: /pricing').click();
    await field(page, 'Destination').fill('https://example.com/plans');
    await button(page, 'Make link').click();
    await site.expectVisit('/pricing', 302, 'https://example.com/plans');

    await page.getByRole('link', { name: `Make a rule: ${path}` }).click();
    await page.getByRole('combobox', { name: 'Action' }).selectOption('gone');
    await page.getByText('This rule wins.').waitFor();
    await button(page, 'Save rule').click();
    await site.expectVisit(odd, 410);
    await site.expectVisit(odd.replace('*', 'other'), 404);
  });

  it('offers a viewer nothing to change, but lets them test', async () => {
    const [site, page] = await Promise.all([newSite(admin), openPageAs(admin, 'viewer')]);
    await site.rule('/a', '/b');
    await page.goto(`/rules?domain=${site.host}`);
    await page.getByRole('link', { name: '/a', exact: true }).waitFor();
    expect(await page.getByRole('main').getByRole('button').count()).toBe(0);
    await page.getByRole('link', { name: '/a', exact: true }).click();
    await page.getByText('This rule wins.').waitFor();
    expect(await field(page, 'Pattern').isDisabled()).toBe(true);
    expect(await button(page, 'Save rule').count()).toBe(0);

    await follow(page, '/rules/nothing');
    await page.getByRole('alert').getByText('This could not be loaded').waitFor();
  });
}
