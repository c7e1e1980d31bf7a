import type { Client } from '../support/client';
import { useWorkerPlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';

let admin: Client;
useWorkerPlatform((platform) => (admin = platform.client));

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
