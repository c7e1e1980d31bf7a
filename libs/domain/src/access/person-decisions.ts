import type { Actor } from '../aggregate';
import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { differences } from '../values';
import type { Person, PersonEvent, PersonSettings } from './person';

export function addPerson(settings: PersonSettings): PersonEvent[] {
  return [{ type: 'PersonAdded', data: settings }];
}

export function changePerson(person: Person, wanted: Partial<PersonSettings>, otherAdmin?: Person): PersonEvent[] {
  const { name, role, passwordId } = differences<PersonSettings>(person, wanted);
  if (role !== undefined) requireRemainingAdmin(person, otherAdmin);
  const events: PersonEvent[] = [];
  if (name !== undefined) events.push({ type: 'PersonRenamed', data: { name } });
  if (role !== undefined) events.push({ type: 'PersonRoleChanged', data: { role } });
  if (passwordId !== undefined) events.push({ type: 'PersonPasswordChanged', data: { passwordId } });
  return events;
}

export function removePerson(person: Person, otherAdmin?: Person): PersonEvent[] {
  requireRemainingAdmin(person, otherAdmin);
  return [{ type: 'PersonRemoved', data: {} }];
}

export function requirePerson(person: Person | undefined): Person {
  if (!person) throw DomainError.notFound('person');
  return person;
}

export function requireRoomForPerson(personCount: number): void {
  if (personCount < limits.people) return;
  throw new DomainError('conflict', `There can be at most ${limits.people} people. Remove one first.`);
}

/** A stolen session must not be enough to take over the account, so nobody resets their own password. */
export function requireMayResetPassword(actor: Actor, personId: string): void {
  if (actor.id !== personId) return;
  throw DomainError.invalid('password', 'change your own with POST /v1/me/password, which asks for the current one');
}

function requireRemainingAdmin(leaving: Person, otherAdmin: Person | undefined): void {
  if (leaving.role !== 'admin' || otherAdmin) return;
  throw new DomainError('conflict', 'This is the last person with the admin role. Give it to another person first.');
}
