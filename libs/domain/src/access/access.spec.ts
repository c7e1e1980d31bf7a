import { applyEvents } from '../aggregate';
import { limits } from '../limits';
import type { Link } from '../links/link';
import { apiKeyAggregate } from './api-key';
import {
  changeApiKey,
  createApiKey,
  requireGrantableDomains,
  requireManageableKey,
  requireRoomForApiKey,
  requireRoomForYourlsKey,
  revokeApiKey,
} from './api-key-decisions';
import { foldName, nameSchema } from './name';
import { personAggregate } from './person';
import {
  addPerson,
  changePerson,
  removePerson,
  requireMayResetPassword,
  requireRoomForPerson,
} from './person-decisions';
import { type Principal, requireChangeable } from './principal';
import type { Role } from './role';

const person = (role: Role) =>
  applyEvents(personAggregate, role, undefined, addPerson({ name: 'Ada', role, passwordId: 'p1' }))!;

const principal = (role: Role, domains?: string[]): Principal => ({ id: 'me', name: 'Me', role, domains });

describe('a person', () => {
  it('records one event for each thing that changed', () => {
    expect(changePerson(person('viewer'), { name: 'Ada', role: 'editor', passwordId: 'p2' })).toEqual([
      { type: 'PersonRoleChanged', data: { role: 'editor' } },
      { type: 'PersonPasswordChanged', data: { passwordId: 'p2' } },
    ]);
  });

  it('stays an admin while there is no other', () => {
    expect(() => removePerson(person('admin'))).toThrow('last person');
    expect(() => changePerson(person('admin'), { role: 'editor' })).toThrow('last person');
    expect(changePerson(person('admin'), { name: 'Eda', role: 'admin' })).toHaveLength(1);
  });

  it("may reset another's password, but not their own", () => {
    expect(() => requireMayResetPassword(principal('admin'), 'other')).not.toThrow();
    expect(() => requireMayResetPassword(principal('admin'), 'me')).toThrow('/v1/me/password');
  });

  it('may be removed once there is another admin', () => {
    const events = removePerson(person('admin'), person('admin'));
    expect(applyEvents(personAggregate, 'admin', person('admin'), events)).toBeUndefined();
  });
});

describe('an API key', () => {
  const key = applyEvents(
    apiKeyAggregate,
    'k',
    undefined,
    createApiKey({ name: 'ci', role: 'author', domains: ['a'] }),
  )!;

  it('records only what changed', () => {
    expect(changeApiKey(key, { name: 'ci', domains: ['a'] })).toEqual([]);
    expect(changeApiKey(key, { name: 'ci', domains: null })).toEqual([
      { type: 'ApiKeyChanged', data: { domains: null } },
    ]);
  });

  it('is managed only by a principal that may use all of its domains', () => {
    expect(requireManageableKey(principal('admin', ['a', 'b']), key)).toBe(key);
    expect(() => requireManageableKey(principal('admin', ['b']), key)).toThrow('yours does not');
    expect(() => requireManageableKey(principal('admin', ['a']), { ...key, domains: null })).toThrow('yours does not');
  });

  it('gets no domain that its creator may not use', () => {
    expect(() => requireGrantableDomains(principal('admin'), null)).not.toThrow();
    expect(() => requireGrantableDomains(principal('admin', ['a']), ['a'])).not.toThrow();
    expect(() => requireGrantableDomains(principal('admin', ['a']), ['a', 'b'])).toThrow('only to those');
    expect(() => requireGrantableDomains(principal('admin', ['a']), null)).toThrow('only to those');
  });

  it('is gone once revoked', () => {
    expect(applyEvents(apiKeyAggregate, 'k', key, revokeApiKey())).toBeUndefined();
  });
});

it.each([
  ['people', requireRoomForPerson, limits.people],
  ['API keys', requireRoomForApiKey, limits.apiKeys],
  ['YOURLS keys', requireRoomForYourlsKey, limits.yourlsKeys],
])('makes room for %s up to the limit', (what, requireRoom, limit) => {
  expect(() => requireRoom(limit - 1)).not.toThrow();
  expect(() => requireRoom(limit)).toThrow(`at most ${limit} ${what}`);
});

it('lets an author change their own links, and an editor any link of their domains', () => {
  const linkBy = (id: string) => ({ domain: 'a', author: { id, name: id } }) as Link;
  expect(() => requireChangeable(principal('author'), linkBy('me'))).not.toThrow();
  expect(() => requireChangeable(principal('author'), linkBy('other'))).toThrow('only their own');
  expect(() => requireChangeable(principal('editor', ['a']), linkBy('other'))).not.toThrow();
  expect(() => requireChangeable(principal('admin', ['b']), linkBy('me'))).toThrow('other domains');
});

describe('a name', () => {
  it.each([
    ['Ada', 'aDA'],
    ['Zoë', 'ZOE\u0308'],
    ['Straße', 'STRASSE'],
    ['Ada', 'Ａda'],
    ['Ada', 'A\u200bda'],
    ['Ada L', 'Ada \u00a0L'],
  ])('%s is the same as %s', (one, other) => {
    expect(foldName(other)).toBe(foldName(one));
  });

  it('keeps its accents', () => {
    expect(foldName('Zoë')).not.toBe(foldName('Zoe'));
  });

  it.each(['', ' ', '\u200b', 'a\nb', 'a\0', '\ud800', 'a\u202eb', 'x'.repeat(201)])('cannot be %j', (name) => {
    expect(nameSchema.safeParse(name).success).toBe(false);
  });
});
