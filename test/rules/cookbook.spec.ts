import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { projectRoot } from '../support/scratch';
import { useWorkerPlatform } from '../support/shared-platform';
import { startSite } from '../support/site-server';

let client: Client;
let site: Awaited<ReturnType<typeof startSite>>;
useWorkerPlatform((platform) => ({ client } = platform));
beforeAll(async () => {
  site = await startSite(({ url }, response) => response.writeHead(url === '/sale' ? 404 : 200).end(`origin ${url}`));
});
afterAll(() => site.stop());

const recipes = readFileSync(join(projectRoot, 'docs/rules.md'), 'utf8').split(/^## /m).slice(1);

it.each(recipes.map((text, index) => [text.split('\n')[0], text, `recipe${index}.example`]))(
  '%s',
  async (_title, text, host) => {
    await client.expect(201, 'POST', '/v1/domains', { host });
    let lastId = '';
    for (const [, method, path, json] of text.matchAll(/```http\n(\w+) (\S+)\n([^`]+)```/g)) {
      const body = JSON.parse(json!.replace('http://127.0.0.1:3000', site.url).replace("<the page's id>", lastId));
      if (/rules|links/.test(path!)) body.domain = host;
      lastId = (await client.expect(method === 'POST' ? 201 : 200, method!, path!.replace('default', host), body)).id;
    }

    const rows = [...text.matchAll(/^\| `(\S+)` +\| `([^`]+)`(?: with `([^`]+)`)? +\|$/gm)];
    expect(rows).toHaveLength(text.match(/^\| `/gm)!.length);
    await eventually(async () => {
      for (const [, request, expected, content = ''] of rows) {
        const { status, headers, text: body } = await client.on(host).visit(request!);
        const answer = body.startsWith('origin') ? body : `${status} ${headers.location ?? ''}`.trim();
        expect([request, answer, body]).toEqual([request, expected, expect.stringContaining(content)]);
      }
    });
  },
);
