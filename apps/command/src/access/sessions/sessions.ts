import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { type Person, personAggregate } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { sql } from 'kysely';
import { accessLimits } from '../limits';
import { digestOf, newToken } from '../tokens';

// Sessions use the database's clock, so that all processes agree.
const now = sql<Date>`now()`;

@Injectable()
export class Sessions {
  constructor(
    private readonly database: Database,
    private readonly streams: Streams,
  ) {}

  /** Returns the token for the cookie. */
  async create(person: Person): Promise<string> {
    const token = newToken();
    await this.database
      .insertInto('sessions')
      .values({
        digest: digestOf(token),
        person_id: person.id,
        password_id: person.passwordId,
        expires_at: sql`${now} + make_interval(secs => ${accessLimits.sessionLifetimeMs / 1000})`,
      })
      .execute();
    await this.prune(person);
    return token;
  }

  async findPerson(token: string): Promise<Person | undefined> {
    const session = await this.database
      .selectFrom('sessions')
      .selectAll()
      .where('digest', '=', digestOf(token))
      .where('expires_at', '>', now)
      .executeTakeFirst();
    if (!session) return undefined;
    const { state: person } = await this.streams.load(personAggregate, session.person_id);
    return person?.passwordId === session.password_id ? person : undefined;
  }

  async delete(token: string | undefined): Promise<void> {
    if (token !== undefined) await this.database.deleteFrom('sessions').where('digest', '=', digestOf(token)).execute();
  }

  /** The table grows only at a sign-in, so that is when it is pruned. */
  private async prune({ id }: Person): Promise<void> {
    await sql`
      delete from sessions where digest in (
        (select digest from sessions where person_id = ${id} order by expires_at desc offset ${accessLimits.sessionsPerPerson})
        union select digest from sessions where expires_at <= ${now}
      )`.execute(this.database);
  }
}
