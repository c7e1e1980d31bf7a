import { hostBackoffMs, linkCheckOutcome, type LinkCheckOutcome, shouldRetryWithGet } from './link-check';
import type { OutboundFailure, RequestResult } from './request-result';

const day = 86_400_000;
const result = (what: number | OutboundFailure, retryAfterMs?: number): RequestResult =>
  typeof what === 'number' ? { status: what, error: null, retryAfterMs } : { status: null, error: what };

it.each<[LinkCheckOutcome, (number | OutboundFailure)[]]>([
  ['working', [200, 204, 304]],
  ['gone', [404, 410]],
  ['throttled', [429]],
  ['unknown', [401, 403, 405, 451, 999, 'address-refused', 'invalid-url']],
  ['failing', [400, 500, 503, 'dns', 'tls', 'timeout', 'too-many-redirects']],
])('calls a destination %s after %j', (outcome, results) => {
  expect(results.map((what) => linkCheckOutcome(result(what)))).toEqual(results.map(() => outcome));
});

it('leaves a host alone for the Retry-After of a 429 or 503, up to a day', () => {
  const results = [result(429, day - 1), result(429, day + 1), result(503, 5000), result(500, 5000)];
  expect(results.map(hostBackoffMs)).toEqual([day - 1, day, 5000, 0]);
});

it('waits a minute after a 429 without Retry-After, but not after such a 503', () => {
  expect([result(429), result(503)].map(hostBackoffMs)).toEqual([60_000, 0]);
});

it('tries GET after a HEAD that the server may have mishandled', () => {
  const results = [result(404), result(405), result(503), result('connection'), result('timeout')];
  expect(results.filter(shouldRetryWithGet)).toEqual(results);
});

it('does not try GET after a success, a request to wait, or a failure that GET would share', () => {
  const results = [result(200), result(429, 0), result(503, 1000), result('dns'), result('tls')];
  expect(results.filter(shouldRetryWithGet)).toEqual([]);
});
