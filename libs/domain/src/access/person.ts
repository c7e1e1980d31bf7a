import { z } from 'zod';
import { type Aggregate, idOf, type Recorded } from '../aggregate';
import { type EventOf, noData, secretId } from '../event-schema';
import { roleSchema } from './role';

const settingsData = z.object({ name: z.string(), role: roleSchema, passwordId: secretId });

export type PersonSettings = z.output<typeof settingsData>;

export interface Person extends PersonSettings {
  id: string;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export const personEvents = {
  PersonAdded: settingsData,
  PersonRenamed: settingsData.pick({ name: true }),
  PersonRoleChanged: settingsData.pick({ role: true }),
  PersonPasswordChanged: settingsData.pick({ passwordId: true }),
  PersonRemoved: noData,
};
export type PersonEvent = EventOf<typeof personEvents>;

export const personAggregate: Aggregate<Person, PersonEvent> = { category: 'person', evolve };

function evolve(person: Person | undefined, event: Recorded<PersonEvent>): Person | undefined {
  const stamp = { version: event.version, updatedAt: event.at };
  if (event.type === 'PersonAdded') return { id: idOf(event.stream), ...event.data, createdAt: event.at, ...stamp };
  if (event.type === 'PersonRemoved') return undefined;
  return person && { ...person, ...event.data, ...stamp };
}
