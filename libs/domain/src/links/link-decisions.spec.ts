import { specificationOf } from '../../../../test/support/given';
import { limits } from '../limits';
import { isPlain, linkAggregate } from './link';
import { changeLink, createLink, purgeLink, replaceTag, restoreLink, revertLink, trashLink } from './link-decisions';
import type { LinkEvent } from './link-events';
import { stateOf } from './link-state';
import { destinationsOf, mapDestinations } from './setting-groups';

const given = specificationOf(linkAggregate);
const url = 'https://example.com/';
const created = (more = {}) => createLink({ domain: 'default', key: 'first', url, ...more })[0]!;
const rekeyed = (key: string): LinkEvent => ({ type: 'KeyChanged', data: { key } });
const trashed: LinkEvent = { type: 'LinkTrashed', data: {} };

describe('a new link', () => {
  it('has the defaults, and its creator as author', () => {
    expect(given(created()).state).toMatchObject({
      id: 'one',
      author: { name: 'Ada' },
      version: 1,
      settings: { url, redirectStatus: 302, forwardQuery: true, forwardPath: false, tags: [], title: null },
    });
  });

  it('cannot expire before it starts', () => {
    given()
      .when(() => [created({ activeFrom: '2031-01-01T00:00:00.000Z', expiresAt: '2030-01-01T00:00:00.000Z' })])
      .expectRefusal('invalid-request', /^expiresAt/);
  });
});

describe('a change', () => {
  it('records one event for each kind of thing that changed', () => {
    given(created())
      .when((link) => changeLink(link, { disabled: true, url: `${url}new`, maxClicks: 3, title: null }))
      .expect(
        { type: 'DestinationChanged', data: { url: `${url}new` } },
        { type: 'AvailabilityChanged', data: { disabled: true, maxClicks: 3 } },
      );
  });

  it('records nothing when the values are the same, in whatever order their fields come', () => {
    given(created({ targets: [{ url, when: { os: 'ios', language: 'de' } }] }))
      .when((link) => changeLink(link, { url, key: 'first', targets: [{ when: { language: 'de', os: 'ios' }, url }] }))
      .expect();
  });

  it('is judged together with the settings that stay', () => {
    given(created({ expiresAt: '2030-01-01T00:00:00.000Z' }))
      .when((link) => changeLink(link, { activeFrom: '2030-01-01T00:00:00.000Z' }))
      .expectRefusal('invalid-request', /later than activeFrom/);
  });
});

describe('keys', () => {
  it('stay on as aliases, each once', () => {
    const { state } = given(created(), rekeyed('second'), rekeyed('third'), rekeyed('FIRST'));
    expect([state.key, state.aliases]).toEqual(['FIRST', ['second', 'third']]);
  });

  it('are bounded, though going back to an earlier one is always possible', () => {
    const full = given(created(), ...Array.from({ length: 100 }, (_, index) => rekeyed(`k${index}`)));
    full.when((link) => changeLink(link, { key: 'new' })).expectRefusal('invalid-request', /at most 100 earlier keys/);
    full.when((link) => changeLink(link, { key: 'k5' })).expect(rekeyed('k5'));
  });
});

it.each([1, 4])('bounds the size of a link over all its keys, here %d', (keys) => {
  const most = limits.destinationText / keys;
  const splitTo = (length: number) => [{ url: url.padEnd(length, 'x'), weight: 1 }];
  // Destinations are measured as JSON.
  const markup = JSON.stringify([url, [], splitTo(0)]).length - url.length;
  const [full, over] = [splitTo(most - markup), splitTo(most - markup + 1)];
  const link = given(created(), ...Array.from({ length: keys - 1 }, (_, n) => rekeyed(`k${n}`)));
  expect(changeLink(link.state, { split: full })).toHaveLength(1);
  link.when((state) => changeLink(state, { split: over })).expectRefusal('invalid-request', /once for each/);
  given(created({ split: full }), ...Array.from({ length: keys - 1 }, (_, n) => rekeyed(`k${n}`)))
    .when((state) => changeLink(state, { key: 'further' }))
    .expectRefusal('invalid-request', /once for each of its keys/);
});

describe('the trash', () => {
  it('takes a link once', () => {
    given(created()).when(trashLink).expect(trashed);
    given(created(), trashed).when(trashLink).expect();
  });

  it('restores only a trashed link', () => {
    given(created(), trashed).when(restoreLink).expect({ type: 'LinkRestored', data: {} });
    given(created()).when(restoreLink).expect();
  });

  it('is the only way to a purge, which names every key it frees', () => {
    given(created())
      .when(purgeLink)
      .expectRefusal('conflict', /in the trash/);
    given(created(), rekeyed('second'), trashed)
      .when(purgeLink)
      .expect({ type: 'LinkPurged', data: { domain: 'default', keys: ['first', 'second'] } });
  });
});

it('reverts with new events that undo just what differs', () => {
  given(created({ title: 'Kept' }), rekeyed('second'), { type: 'PasswordChanged', data: { passwordId: 'secret' } })
    .when((link) => revertLink(link, given(created({ title: 'Kept' })).state))
    .expect(rekeyed('first'), { type: 'PasswordChanged', data: { passwordId: null } });
});

it('merges a renamed tag into one that the link has already', () => {
  given(created({ tags: ['a', 'b', 'c'] }))
    .when((link) => replaceTag(link, 'a', 'c'))
    .expect({ type: 'TagsChanged', data: { tags: ['c', 'b'] } });
});

it('is active from its start, and expired from its end', () => {
  const [start, end] = [Date.UTC(2030, 0), Date.UTC(2031, 0)];
  const { state } = given(
    created({ activeFrom: new Date(start).toISOString(), expiresAt: new Date(end).toISOString() }),
  );
  const states = [start - 1, start, end - 1, end].map((now) => stateOf(state, 0, now));
  expect(states).toEqual(['scheduled', 'active', 'active', 'expired']);
});

it('is plain until a setting makes the answer depend on the visitor or the time', () => {
  const plain = (settings: object) => isPlain(given(created(settings)).state);
  expect(plain({ title: 'A', redirectStatus: 301, forwardPath: true, fallbackUrl: url })).toBe(true);
  const at = '2030-01-01T00:00:00.000Z';
  const conditions = [
    { disabled: true },
    { activeFrom: at },
    { expiresAt: at },
    { maxClicks: 1 },
    { passwordId: 'p' },
    { targets: [{ url, when: { os: 'ios' } }] },
    { split: [{ url, weight: 1 }] },
  ];
  expect(conditions.filter(plain)).toEqual([]);
  expect(isPlain(given(created(), trashed).state)).toBe(false);
});

it('finds every destination in the settings, and names its field', () => {
  const settings = {
    url: 'a',
    title: 'b',
    fallbackUrl: 'c',
    targets: [{ url: 'd', when: {} }],
    split: [{ url: 'a', weight: 1 }],
  };
  expect(destinationsOf(mapDestinations(settings, (_url, field) => field))).toEqual([
    'url',
    'targets.0.url',
    'split.0.url',
    'fallbackUrl',
  ]);
  expect(destinationsOf(settings)).toEqual(['a', 'd', 'c']);
});
