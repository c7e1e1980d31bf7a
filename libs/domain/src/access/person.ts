import { type Aggregate, idOf, type Recorded } from '../aggregate';
import type { Role } from './role';

export interface PersonSettings {
  name: string;
  role: Role;
  /** Points to the hash, which no event holds. */
  passwordId: string;
}

export interface Person extends PersonSettings {
  id: string;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export type PersonEvent =
  | { type: 'PersonAdded'; data: PersonSettings }
  | { type: 'PersonRenamed'; data: { name: string } }
  | { type: 'PersonRoleChanged'; data: { role: Role } }
  | { type: 'PersonPasswordChanged'; data: { passwordId: string } }
  | { type: 'PersonRemoved'; data: Record<string, never> };

export const personAggregate: Aggregate<Person, PersonEvent> = { category: 'person', evolve };

function evolve(person: Person | undefined, event: Recorded<PersonEvent>): Person | undefined {
  const stamp = { version: event.version, updatedAt: event.at };
  if (event.type === 'PersonAdded') return { id: idOf(event.stream), ...event.data, createdAt: event.at, ...stamp };
  if (event.type === 'PersonRemoved') return undefined;
  return person && { ...person, ...event.data, ...stamp };
}
