import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { sql } from 'kysely';
import { lockingTransaction } from '../coordination/locking-transaction';

/**
 * Allows one check at a time on each host, across all projectors, with a pause between checks. A host is identified by
 * the digest of its name.
 */
@Injectable()
export class HostRateLimiter {
  constructor(private readonly database: Database) {}

  /** The hosts that have waited longest. Each is listed once, so a host with many links cannot starve the others. */
  async due(limit: number): Promise<string[]> {
    const { rows } = await sql<{ host_digest: string }>`
      select host_digest from checked_hosts where greatest(due_at, free_at) <= now()
      order by greatest(due_at, free_at) limit ${limit}`.execute(this.database);
    return rows.map((row) => row.host_digest);
  }

  /** Returns false if the host is busy or cooling down. A host that is never released is free again after `leaseMs`. */
  async acquire(host: string, leaseMs: number): Promise<boolean> {
    const { rows } = await sql`
      update checked_hosts set free_at = now() + ${leaseMs} * interval '1 ms'
      where host_digest = ${host} and free_at <= now() returning true`.execute(this.database);
    return rows.length > 0;
  }

  async release(host: string, cooldownMs: number): Promise<void> {
    await lockingTransaction(this.database, async (transaction) => {
      // The row is locked first, so that the update sees the checks of a writer that has just marked the host as due.
      await sql`select from checked_hosts where host_digest = ${host} for update`.execute(transaction);
      const firstDue = sql`(select min(due_at) from link_checks where host_digest = ${host})`;
      await sql`
        update checked_hosts set free_at = now() + ${cooldownMs} * interval '1 ms', due_at = coalesce(${firstDue}, now())
        where host_digest = ${host}`.execute(transaction);
      // A host without checks is deleted only once it needs no cooldown.
      if (cooldownMs > 0) return;
      await sql`delete from checked_hosts where host_digest = ${host} and ${firstDue} is null`.execute(transaction);
    });
  }
}
