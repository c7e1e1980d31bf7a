import { applyEvents } from '../aggregate';
import { apiKeyAggregate, changeApiKey, createApiKey, revokeApiKey } from './api-key';
import { foldName, nameSchema } from './name';
import { personAggregate } from './person';
import { addPerson, changePerson, removePerson } from './person-decisions';
import type { Role } from './role';

const person = (role: Role) =>
  applyEvents(personAggregate, role, undefined, addPerson({ name: 'Ada', role, passwordId: 'p1' }))!;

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

  it('may go once there is another admin', () => {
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

  it('is gone once revoked', () => {
    expect(applyEvents(apiKeyAggregate, 'k', key, revokeApiKey())).toBeUndefined();
  });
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
