import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { applyEvents, DomainError, type Person, personAggregate, type PersonEvent, streamOf } from '@waypost/domain';
import { ClaimTaken, type Decision, type Executed, newId, Streams } from '@waypost/event-store';
import { hashPassword } from '@waypost/passwords';
import type { Caller } from '../../base/auth/caller';
import { nameClaim } from './name-claims';

type Decide = (
  person: Person | undefined,
  otherAdmin: Person | undefined,
) => Decision<PersonEvent> | Promise<Decision<PersonEvent>>;

export async function newPasswordSecret(password: string): Promise<{ id: string; value: string }> {
  return { id: newId(), value: await hashPassword(password) };
}

/** Runs a command on a person. It keeps names unique, and makes sure that an admin remains. */
@Injectable()
export class PersonWriter {
  constructor(
    private readonly streams: Streams,
    private readonly database: Database,
  ) {}

  async write(id: string, caller: Caller, decide: Decide): Promise<Executed<Person>> {
    let before: Person | undefined;
    const executed = await this.streams
      .execute(personAggregate, id, caller, async (person) => {
        before = person;
        const otherAdmin = person?.role === 'admin' ? await this.findOtherAdmin(id) : undefined;
        const decision = await decide(person, otherAdmin);
        const after = applyEvents(personAggregate, id, person, decision.events);
        return {
          ...decision,
          releases: person && [{ ...nameClaim(person.name), stream: streamOf(personAggregate, id) }],
          claims: after && [nameClaim(after.name)],
          // Otherwise two admins could step down at once, each relying on the other to remain.
          unchanged: otherAdmin && [{ stream: streamOf(personAggregate, otherAdmin.id), version: otherAdmin.version }],
        };
      })
      .catch(explainTakenName);
    if (before && !executed.replayed && before.passwordId !== executed.state?.passwordId)
      await this.deleteOldCredentials(before);
    return executed;
  }

  private async findOtherAdmin(id: string): Promise<Person | undefined> {
    return (await this.streams.loadAll(personAggregate)).find((other) => other.role === 'admin' && other.id !== id);
  }

  /** The event has invalidated these already. The old hash goes because its password may be in use elsewhere. */
  private async deleteOldCredentials({ id, passwordId }: Person): Promise<void> {
    await this.database.deleteFrom('secrets').where('id', '=', passwordId).execute();
    const sessions = this.database.deleteFrom('sessions').where('person_id', '=', id);
    await sessions.where('password_id', '=', passwordId).execute();
  }
}

function explainTakenName(error: unknown): never {
  if (!(error instanceof ClaimTaken)) throw error;
  throw new DomainError('conflict', 'name: another person has this name, perhaps in another case.', { field: 'name' });
}
