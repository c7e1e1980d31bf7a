import { describeInBrowser } from '../support/browser';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { healthJourneys } from './journeys/health';
import { importExportJourneys } from './journeys/import-export';
import { linkJourneys } from './journeys/links';
import { ruleJourneys } from './journeys/rules';
import { settingsJourneys } from './journeys/settings';
import { shellJourneys } from './journeys/shell';

let platform: Platform;
sharePlatform((one) => (platform = one), { WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32', WAYPOST_LINK_CHECK_SECONDS: '1' });
const getPlatform = () => platform;

const get = (path: string, headers = {}) => platform.client.api('GET', path, undefined, headers);
const html = { accept: 'text/html' };

describe('serving the console', () => {
  it("gives a browser the page at any address, under a policy that allows only the console's scripts", async () => {
    for (const answer of [await get('/'), await get('/links/some-id?range=week', html)]) {
      expect([answer.status, answer.headers['cache-control']]).toEqual([200, 'no-cache']);
      expect(answer.headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
    }
  });

  it.each([
    ['/v1/nothing', html],
    ['/v1', html],
    ['/nothing', {}],
    ['/assets/nothing.js', html],
    ['/assets/', html],
  ])('answers %s with a problem', async (path, headers) => {
    const answer = await get(path, headers);
    expect([answer.status, answer.json.code]).toEqual([404, 'not-found']);
  });

  it.each(['br', 'gzip'])('sends its files in %s, with immutable caching', async (encoding) => {
    const [script] = /\/assets\/[^"]+\.js/.exec((await get('/')).text)!;
    const { headers } = await get(script, { 'accept-encoding': encoding });
    expect(headers).toMatchObject({
      'content-encoding': encoding,
      'cache-control': expect.stringContaining('immutable'),
    });
  });
});

// One platform and one browser serve all journeys, since starting them costs more than most journeys do.
describeInBrowser('the console', () => {
  // First, because it needs an installation without people or links.
  describe('shell', () => shellJourneys(getPlatform));
  describe('settings', () => settingsJourneys(getPlatform));
  describe('health', () => healthJourneys(getPlatform));
  describe('links', () => linkJourneys(getPlatform));
  describe('rules, pages and misses', () => ruleJourneys(getPlatform));
  describe('imports, exports and integrations', () => importExportJourneys(getPlatform));
});
