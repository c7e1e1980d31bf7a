import { DomainError } from '../domain-error';
import { differences } from '../values';
import type { Person, PersonEvent, PersonSettings } from './person';

export function addPerson(settings: PersonSettings): PersonEvent[] {
  return [{ type: 'PersonAdded', data: settings }];
}

export function changePerson(person: Person, wanted: Partial<PersonSettings>, otherAdmin?: Person): PersonEvent[] {
  const { name, role, passwordId } = differences<PersonSettings>(person, wanted);
  if (role !== undefined) keepAnAdmin(person, otherAdmin);
  const events: PersonEvent[] = [];
  if (name !== undefined) events.push({ type: 'PersonRenamed', data: { name } });
  if (role !== undefined) events.push({ type: 'PersonRoleChanged', data: { role } });
  if (passwordId !== undefined) events.push({ type: 'PersonPasswordChanged', data: { passwordId } });
  return events;
}

export function removePerson(person: Person, otherAdmin?: Person): PersonEvent[] {
  keepAnAdmin(person, otherAdmin);
  return [{ type: 'PersonRemoved', data: {} }];
}

function keepAnAdmin(leaving: Person, otherAdmin: Person | undefined): void {
  if (leaving.role !== 'admin' || otherAdmin) return;
  throw new DomainError('conflict', 'This is the last person with the admin role. Give it to another person first.');
}
