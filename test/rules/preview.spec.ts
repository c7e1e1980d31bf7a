import { describeInBrowser, expectAccessible, openPage, openPageAs, takeFaults } from '../support/browser';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { sharePlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';

let admin: Client;
sharePlatform((platform) => (admin = platform.client));

it.each([null, { header: '<header>{{title}}</header>', footer: '<hr>' }])(
  'previews byte for byte what a visitor gets, in the layout %j',
  async (layout) => {
    const content = { title: 'For <{{name}}>', markdown: 'Hello, **{{name}}** <script>x</script>' };
    const draft = { ...content, layout, captures: { name: 'Ada%20%3C3' } };
    const { html } = await admin.expect(200, 'POST', '/v1/pages/preview', draft);
    expect(html).toContain('<strong>Ada &lt;3</strong> &lt;script&gt;');

    const site = await newSite(admin, { layout });
    const page = await admin.expect(201, 'POST', '/v1/pages', content);
    await site.rule('/hello/:name', { type: 'page', pageId: page.id });
    expect((await site.expectVisit('/hello/Ada%20%3C3', 200)).text).toBe(html);
  },
);

describeInBrowser('the preview frame', () => {
  it("shows a layout's styles, but runs none of its scripts and loads none of its images", async () => {
    const page = await openPageAs(admin, 'viewer');
    await page.goto('/v1/pages/preview/frame');
    const html = `<style>p{color:rgb(1,2,3)}</style><p>Still</p><img src="/healthz">
      <script>document.querySelector('p').textContent = 'Ran'</script>`;
    await page.evaluate(`postMessage(${JSON.stringify(html)}, '*')`);
    const paragraph = page.frameLocator('iframe').locator('p');
    expect(await paragraph.textContent()).toBe('Still');
    expect(await paragraph.evaluate((node) => (globalThis as any).getComputedStyle(node).color)).toBe('rgb(1, 2, 3)');
    await eventually(() => expect(takeFaults().join()).toMatch(/CSP violation.*healthz/));
    await page.close();
    takeFaults();
  });

  it('is watched by a harness that notices errors, other hosts and inaccessible markup', async () => {
    const page = await openPage(admin);
    const elsewhere = `http://127.0.0.1:${admin.target.visitorPort}/`;
    await page.setContent(`<img src="${elsewhere}"><script>throw new Error('on purpose')</script>`);
    await expect(expectAccessible(page)).rejects.toThrow('image-alt');
    expect(takeFaults().sort()).toEqual([expect.stringContaining('on purpose'), expect.stringContaining(elsewhere)]);
  });
});
