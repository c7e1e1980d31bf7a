import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { sql } from 'kysely';

/** Lets one check at a time reach a host, whichever process makes it. Hosts go by their digests. */
@Injectable()
export class HostTurns {
  constructor(private readonly database: Database) {}

  /** Those that have waited longest. A host is listed once, so its many links cannot crowd out another's few. */
  async due(limit: number): Promise<string[]> {
    const { rows } = await sql<{ host_digest: string }>`
      select host_digest from checked_hosts where greatest(due_at, free_at) <= now()
      order by greatest(due_at, free_at) limit ${limit}`.execute(this.database);
    return rows.map((row) => row.host_digest);
  }

  /** False if the host is not free. A turn that is never ended lapses after `leaseMs`. */
  async begin(host: string, leaseMs: number): Promise<boolean> {
    const { rows } = await sql`
      update checked_hosts set free_at = now() + ${leaseMs} * interval '1 ms'
      where host_digest = ${host} and free_at <= now() returning true`.execute(this.database);
    return rows.length > 0;
  }

  async end(host: string, restMs: number): Promise<void> {
    await this.database.transaction().execute(async (transaction) => {
      // Locked first, so that the next statement sees the checks of a writer that has just marked the host as due.
      await sql`
        select set_config('idle_in_transaction_session_timeout', '5s', true)
        from checked_hosts where host_digest = ${host} for update`.execute(transaction);
      const firstDue = sql`(select min(due_at) from link_checks where host_digest = ${host})`;
      await sql`
        update checked_hosts set free_at = now() + ${restMs} * interval '1 ms', due_at = coalesce(${firstDue}, now())
        where host_digest = ${host}`.execute(transaction);
      // A host without checks is forgotten only when it is owed no more rest.
      if (restMs > 0) return;
      await sql`delete from checked_hosts where host_digest = ${host} and ${firstDue} is null`.execute(transaction);
    });
  }
}
