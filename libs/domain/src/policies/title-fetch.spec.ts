import { recorded } from '../../../../test/support/given';
import type { Recorded } from '../aggregate';
import { createLink } from '../links/link-decisions';
import type { LinkEvent } from '../links/link-events';
import type { RequestResult } from './request-result';
import { requestsTitle, titleRetryDelayMs, urlToFetchTitleFrom } from './title-fetch';

const url = 'https://example.com/';
const created = (fetchTitle: boolean) => createLink({ domain: 'default', key: 'k', url, fetchTitle })[0]!;
const requested: LinkEvent = { type: 'TitleRequested', data: {} };
const titled: LinkEvent = { type: 'DescriptionChanged', data: { title: 'By hand' } };
const historyOf = (...events: LinkEvent[]) => recorded('link-one', events) as Recorded<LinkEvent>[];

it('wants a title only if the creation or a later event asks for one', () => {
  expect([created(true), requested, created(false), titled].map(requestsTitle)).toEqual([true, true, false, false]);
});

it('still wants the title after an unrelated change', () => {
  const noted: LinkEvent = { type: 'DescriptionChanged', data: { notes: 'A note' } };
  expect(urlToFetchTitleFrom(historyOf(created(true), noted), 1)).toBe(url);
});

it.each<[string, LinkEvent]>([
  ['someone sets a title', titled],
  ['someone clears the title', { type: 'DescriptionChanged', data: { title: null } }],
  ['the destination changes', { type: 'DestinationChanged', data: { url: 'https://example.org/' } }],
  ['a newer request replaces it', requested],
  ['the link is moved to the trash', { type: 'LinkTrashed', data: {} }],
])('drops a request once %s', (_case, event) => {
  expect(urlToFetchTitleFrom(historyOf(created(true), event), 1)).toBeUndefined();
});

it('replaces an earlier title, but not one that was set by the same command', () => {
  const history = historyOf(created(false), titled, requested);
  expect(urlToFetchTitleFrom(history, 3)).toBe(url);
  history[1]!.at = history[2]!.at;
  expect(urlToFetchTitleFrom(history, 3)).toBeUndefined();
});

it('retries a transient failure three times, at growing intervals', () => {
  const delays = [0, 1, 2, 3].map((attempts) => titleRetryDelayMs(attempts, { status: null, error: 'timeout' }));
  expect(delays).toEqual([2000, 60_000, 900_000, undefined]);
});

it('waits for a longer Retry-After, up to an hour', () => {
  const delays = [1, 5000, Infinity].map((retryAfterMs) =>
    titleRetryDelayMs(0, { status: 503, error: null, retryAfterMs }),
  );
  expect(delays).toEqual([2000, 5000, 3_600_000]);
});

it.each<RequestResult>([
  { status: 200, error: null },
  { status: 404, error: null, retryAfterMs: 1000 },
  { status: null, error: 'tls' },
  { status: null, error: 'address-refused' },
])('does not retry after %j', (result) => {
  expect(titleRetryDelayMs(0, result)).toBeUndefined();
});
