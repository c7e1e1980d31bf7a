import { limits } from '@waypost/domain';
import { yourlsLimits } from '../../apps/command/src/yourls/limits';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { send } from '../support/http';
import type { Platform } from '../support/platform';

export function describeYourlsLimits(started: () => Platform): void {
  describe('the YOURLS API keeps to the limit of', () => {
    let platform: Platform;
    let client: Client;
    let signature: string;
    const addKey = (status: number) =>
      client.expect(status, 'POST', '/v1/api-keys', { name: 'blog', role: 'author', kind: 'yourls' });
    beforeAll(async () => {
      ({ client } = platform = started());
      signature = (await addKey(201)).secret;
    });

    const encoded = (fields: Record<string, string>) =>
      new URLSearchParams({ signature, format: 'json', ...fields }).toString();
    const post = (body: string) =>
      send(
        client.target.apiPort,
        'POST',
        '/yourls-api.php',
        { 'content-type': 'application/x-www-form-urlencoded' },
        body,
      );
    const ask = (fields: Record<string, string>) => post(encoded(fields));

    it.each<[string, number, (size: number) => ReturnType<typeof ask>, number]>([
      [
        'a body',
        yourlsLimits.maxBodyBytes,
        (size) => post(`${encoded({ action: 'version' })}&x=`.padEnd(size, 'x')),
        413,
      ],
      [
        'a callback',
        yourlsLimits.maxCallbackLength,
        (size) => ask({ action: 'version', format: 'jsonp', callback: 'f'.repeat(size) }),
        400,
      ],
      ['start', limits.yourlsStart, (start) => ask({ action: 'stats', limit: '1', start: String(start) }), 400],
    ])('%s, %d', async (_what, max, call, refusal) => {
      expect([(await call(max)).status, (await call(max + 1)).status]).toEqual([200, refusal]);
    });

    it('links in one answer', async () => {
      const max = limits.page;
      await client.expect(200, 'POST', '/v1/links/bulk', {
        links: Array(max).fill({ url: 'https://example.com/many' }),
      });
      await client.link({ url: 'https://example.com/more' });
      await eventually(async () => {
        const { links, stats } = (await ask({ action: 'stats', limit: String(max + 1) })).json;
        expect([Object.keys(links).length, stats.total_links > max]).toEqual([max, true]);
      });
    });

    it('keys', async () => {
      await platform.sql(
        `insert into secrets select 'yourls-filler' || n, 'filler' || n
       from generate_series(1, $1 - 1 - (select count(*) from secrets where id like 'yourls-%')) n`,
        [limits.yourlsKeys],
      );
      await addKey(201);
      const { detail } = await addKey(409);
      await platform.sql(`delete from secrets where id like 'yourls-filler%'`);
      expect(detail).toContain(`at most ${limits.yourlsKeys} YOURLS keys`);
    });
  });
}
