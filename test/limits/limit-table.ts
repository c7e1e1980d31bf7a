import type { Client } from '../support/client';

type Call = Parameters<Client['api']>;

/** `call` makes a request of a size. It must be accepted at `edge`, and refused one `step` further. */
export type Limit = [what: string, edge: number, call: (size: number) => Call, refusal: RegExp, step?: number];

/** The ids that the requests refer to. The spec creates them. */
export const fixtures = { link: '', webhook: '' };

export const url = 'https://example.com/';
let serial = 0;
const x = (length: number) => 'x'.repeat(length);
/** Twice as long in UTF-16 and four times in UTF-8, so it is accepted only if characters are counted. */
const wide = (length: number) => '🍋'.repeat(length);
const list = <T>(length: number, item: (n: number) => T) => Array.from({ length }, (_, n) => item(n));
const names = (length: number) => list(length, (n) => `n${n}`);
const pairs = (length: number) => Object.fromEntries(names(length).map((name) => [name, 'v']));
const json = (value: unknown, bytes: number) => Buffer.from(JSON.stringify(value).padEnd(bytes));
const asJson = { 'content-type': 'application/json' };
const time = (ms: number) => new Date(ms).toISOString();

const link = (fields: object): Call => ['POST', '/v1/links', { url, ...fields }];
const when = (conditions: object) => link({ targets: [{ url, when: conditions }] });
const ruleOf = (fields = {}) => ({ syntax: 'path', pattern: `/r${++serial}`, action: { type: 'gone' }, ...fields });
const rule = (fields: object): Call => ['POST', '/v1/rules', ruleOf(fields)];
const page = (fields: object): Call => ['POST', '/v1/pages', { title: 't', markdown: 'm', ...fields }];
const domain = (layout: object): Call => ['POST', '/v1/domains', { host: `d${++serial}.example`, layout }];
const provider = (fields: object): Call => [
  'POST',
  '/v1/domains',
  { host: `d${++serial}.example`, provider: { type: 'bitly', token: 't', endpoint: hookUrl, ...fields } },
];
const person = (fields: object): Call => [
  'POST',
  '/v1/people',
  { name: `p${++serial}`, role: 'viewer', password: x(12), ...fields },
];
const apiKey = (fields: object): Call => ['POST', '/v1/api-keys', { name: 'k', role: 'viewer', ...fields }];
const webhook = (fields: object): Call => [
  'POST',
  '/v1/webhooks',
  { url: hookUrl, events: ['PageDeleted'], ...fields },
];
const stats = (query: string): Call => ['GET', `/v1/stats?${query}`];
/** No page is ever deleted here, so nothing is sent to it. */
export const hookUrl = 'http://127.0.0.1/';

// prettier-ignore
export const limitTable: Limit[] = [
  ['bytes of a body', 2 ** 20, (n) => ['POST', '/v1/links', json({ url }, n), asJson], /1048576 bytes/],
  ['links in a bulk create', 1000, (n) => ['POST', '/v1/links/bulk', { links: list(n, () => ({ url })) }], /^links/],
  ['items in a page', 1000, (n) => ['GET', `/v1/rules?limit=${n}`], /^limit/],
  ['an Idempotency-Key', 255, (n) => ['POST', '/v1/links', { url }, { 'idempotency-key': x(n) }], /^Idempotency-Key/],
  ...['links', 'rules', 'misses'].map((path): Limit =>
    [`a search of ${path}`, 500, (n) => ['GET', `/v1/${path}?q=${encodeURIComponent(wide(n))}`], /^q:/]),

  ['a URL', 32_768, (n) => link({ url: url.padEnd(n, 'x') }), /^url/],
  ['a URL once it is encoded', 32_768, (n) => link({ url: `${url}é`.padEnd(n - 5, 'x') }), /percent-encoded/],
  ['a key', 200, (n) => link({ key: wide(n) }), /^key/],
  ['a title', 2000, (n) => link({ title: wide(n) }), /^title/],
  ['notes', 10_000, (n) => link({ notes: wide(n) }), /^notes/],
  ["a link's password", 1000, (n) => link({ password: wide(n) }), /^password/],
  ['tags', 100, (n) => link({ tags: names(n) }), /^tags/],
  ['a tag', 100, (n) => link({ tags: [wide(n)] }), /^tags\.0/],
  ['targets', 300, (n) => link({ targets: list(n, () => ({ url, when: { os: 'ios' } })) }), /^targets/],
  ['values of a condition', 300, (n) => when({ language: list(n, () => 'de') }), /when\.language/],
  ['parameters of a condition', 300, (n) => when({ query: pairs(n) }), /when\.query/],
  ['arms of a split', 100, (n) => link({ split: list(n, () => ({ url, weight: 1 })) }), /^split/],
  ['maxClicks', 1_000_000_000, (n) => link({ maxClicks: n }), /^maxClicks/],
  ['the earliest time', 0, (n) => link({ activeFrom: time(n) }), /^activeFrom/, -1],
  ['the latest time', Date.UTC(10_000, 0) - 1, (n) => link({ expiresAt: time(n) }), /^expiresAt/],
  ['the smallest QR code', 64, (n) => ['GET', `/v1/links/${fixtures.link}/qr?size=${n}`], /^size/, -1],
  ['the largest QR code', 2048, (n) => ['GET', `/v1/links/${fixtures.link}/qr?size=${n}`], /^size/],

  ['a pattern', 2000, (n) => rule({ pattern: `/${wide(n - 1)}` }), /^pattern/],
  ["a rule's query", 100, (n) => rule({ query: pairs(n) }), /^query/],
  ['allowQuery', 100, (n) => rule({ allowQuery: names(n) }), /^allowQuery/],
  ['endpoints', 100, (n) => rule({ syntax: 'structure', endpoints: names(n) }), /^endpoints/],
  ['drafts in a test', 100, (n) => ['POST', '/v1/rules/test', { url: '/', drafts: list(n, () => ruleOf()) }], /^drafts/],
  ['a sample capture', 100, (n) => ['POST', '/v1/pages/preview', { title: '', markdown: '', captures: { a: wide(n) } }], /^captures/],
  ['Markdown', 100_000, (n) => page({ markdown: wide(n) }), /^markdown/],
  ["a layout's header", 50_000, (n) => domain({ header: wide(n) }), /^layout\.header/],
  ["a layout's footer", 50_000, (n) => domain({ footer: wide(n) }), /^layout\.footer/],

  ["a person's name", 200, (n) => person({ name: wide(n) }), /^name/],
  ["an API key's name", 200, (n) => apiKey({ name: wide(n) }), /^name/],
  ["a person's shortest password", 12, (n) => person({ password: wide(n) }), /^password/, -1],
  ["a person's longest password", 1000, (n) => person({ password: wide(n) }), /^password/],
  ['domains of an API key', 1000, (n) => apiKey({ domains: list(n, () => 'localhost') }), /^domains/],

  ['points of a series', 10_000, (n) => stats(`interval=hour&from=${time(0)}&to=${time(n * 3_600_000)}`), /^interval/],
  ['years of statistics', 100, (n) => stats(`interval=month&from=${time(0)}&to=${time(Date.UTC(1970 + n, 0))}`), /^from/],
  ['top', 100, (n) => stats(`top=${n}`), /^top/],

  ["a webhook's URL", 2000, (n) => webhook({ url: hookUrl.padEnd(n, 'x') }), /^url/],
  ["a webhook's description", 500, (n) => webhook({ description: wide(n) }), /^description/],
  ['maxBacklog', 100_000, (n) => webhook({ maxBacklog: n }), /^maxBacklog/],
  ['overlapSeconds', 604_800, (n) => ['POST', `/v1/webhooks/${fixtures.webhook}/rotate-secret`, { overlapSeconds: n }], /^overlapSeconds/],

  ["a provider's token", 2000, (n) => provider({ token: x(n) }), /^provider\.token/],
  ["a provider's endpoint", 2000, (n) => provider({ endpoint: hookUrl.padEnd(n, 'x') }), /^provider\.endpoint/],
  ["a provider's group", 2000, (n) => provider({ groupGuid: wide(n) }), /^provider\.groupGuid/],
];

/** Things that are counted by their claims, so a test can reach the limit by inserting claims. */
export const countedLimits: [scope: string, max: number, call: () => Call][] = [
  ['domain', 10_000, () => domain({})],
  ['person', 10_000, () => person({})],
  ['api-key', 10_000, () => apiKey({})],
];
