import fc from 'fast-check';
import { seed } from '../support/arbitraries';
import type { Client } from '../support/client';
import type { Platform } from '../support/platform';
import { startSite } from '../support/site-server';
import { newSite } from '../support/sites';
import { url } from './limit-table';
import { sendRaw } from './raw-socket';

export function describeRawVisits(started: () => Platform): void {
  describe('raw bytes at the redirect app', () => {
    let origin: Awaited<ReturnType<typeof startSite>>;
    let host: string;
    let platform: Platform;
    let client: Client;
    beforeAll(async () => {
      ({ client } = platform = started());
      origin = await startSite((request, response) => void request.resume().on('end', () => response.end('origin')));
      const site = await newSite(client, { origin: origin.url });
      host = site.host;
      const { id } = await client.expect(201, 'POST', '/v1/pages', { title: '{{splat}}', markdown: '[a](/{{splat}})' });
      await site.link({ key: 'link', url: `${url}?own=1`, forwardPath: true });
      await site.rule('/away/*', `${url}:splat?q=:splat#:splat`);
      await site.rule('/page/*', { type: 'page', pageId: id });
      await site.rule('/rewrite/*', { type: 'rewrite', to: '/theme/:splat' });
      await site.rule('/here/*', '/:splat');
      await site.expectVisit('/here/a', 301);
    });
    afterAll(() => origin.stop());

    it('never get a 5xx, add a header, choose a host or end the process', async () => {
      const encoded =
        '/ // \\ .. % %00 %ff %C3%A9 %ED%A0%80 %0d%0aInjected:1 %E5%98%8A ? # & @ : <script> " evil.example';
      const piece = fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...encoded.split(' ')) },
        { weight: 1, arbitrary: fc.integer({ min: 0, max: 255 }).map((byte) => String.fromCharCode(byte)) },
      );
      const junk = fc.string({ unit: piece, maxLength: 6 });
      const names =
        'X-Forwarded-For X-Forwarded-Host X-Forwarded-Proto X-Request-Id Cookie Accept-Language Connection TE';
      const request = fc.record({
        method: fc.constantFrom('GET', 'GET', 'HEAD', 'POST', 'OPTIONS', 'PROPFIND'),
        start: fc.constantFrom('/link/', '/away/', '/here/', '/page/', '/rewrite/', '/', 'http://x/here/'),
        path: junk,
        headers: fc.array(fc.tuple(fc.constantFrom(...names.split(' ')), junk), { maxLength: 2 }),
      });
      const seen = new Set<string>();
      const earlierLogs = platform.logs('redirect').length;
      const property = fc.asyncProperty(request, async ({ method, start, path, headers }) => {
        const lines = [`Host: ${host}`, 'Connection: close', ...headers.map((pair) => pair.join(': '))];
        const answer = await sendRaw(
          client.target.visitorPort,
          `${method} ${start}${path} HTTP/1.1\r\n${lines.join('\r\n')}\r\n\r\n`,
        );
        const [top = '', body = ''] = answer.split('\r\n\r\n');
        seen.add(top.slice(9, 12));
        expect(top).toMatch(/^HTTP\/1\.1 [234]\d\d [ -~]+(\r\n(?!injected)[a-z-]+: [ -~]*)*$/i);
        expect(body).not.toContain('<script');
        const location = /^location: (.*)/im.exec(top)?.[1] ?? '';
        expect(['example.com', host]).toContain(new URL(location, `http://${host}`).host);
      });
      await fc.assert(property, { seed, numRuns: 800 });
      expect([...seen].sort()).toEqual(['200', '301', '302', '400', '404']);
      expect(platform.logs('redirect').slice(earlierLogs)).not.toMatch(/"level":"(warn|error)"/);
    });

    it.each([
      ['two lengths', 'POST /a HTTP/1.1\r\nHost: x\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab'],
      [
        'a length and chunks',
        'POST /a HTTP/1.1\r\nHost: x\r\nContent-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n',
      ],
      ['a folded header', 'GET /a HTTP/1.1\r\nHost: x\r\nA: b\r\n c\r\n\r\n'],
      ['no host', 'GET /a HTTP/1.1\r\n\r\n'],
      ['a TLS greeting', '\x16\x03\x01\x00\x05hello'],
    ])('get 400 for %s', async (_name, bytes) => {
      expect(await sendRaw(client.target.visitorPort, bytes)).toMatch(/^HTTP\/1\.1 400 /);
    });
  });
}
