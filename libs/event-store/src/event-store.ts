import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import { isStorable, type Recorded, upcast } from '@waypost/domain';
import { type Selectable, sql } from 'kysely';
import type { Append, Claim, HeldClaim, IdempotencyRecord, InTransaction } from './append';
import { AppendQueue } from './append-queue';
import { APPENDED_CHANNEL } from './append-signal';
import { commit } from './commit';
import { type EventBatch, ReadCache } from './read-cache';

type EventRow = Selectable<Tables['events']>;

/** A read stops early once its events take this much space in the table. Compressed events count twenty times. */
const maxReadBytes = 4_000_000;

@Injectable()
export class EventStore {
  private readonly queue: AppendQueue;
  private readonly cache = new ReadCache((position, limit) => this.fetchAfter(position, limit));

  constructor(private readonly database: Database) {
    this.queue = new AppendQueue(database);
  }

  /**
   * Resolves once the events are on disk. Rejects with ConcurrencyConflict, ClaimTaken or DuplicateRequest, and then
   * stores nothing. An append with `inTransaction` is committed by itself, so that a failure there affects no other.
   */
  async append(append: Append, inTransaction?: InTransaction): Promise<Recorded[]> {
    const outcome = inTransaction
      ? (await commit(this.database, [append], inTransaction))[0]
      : await this.queue.add(append);
    if (outcome instanceof Error) throw outcome;
    return outcome ?? [];
  }

  /** Makes the readers of the log look now and ends their idle back-off, as an append does. */
  async wakeReaders(): Promise<void> {
    await sql`select pg_notify(${APPENDED_CHANNEL}, '')`.execute(this.database);
  }

  /** The position of the newest event. Every position up to it can be read. */
  async head(): Promise<number> {
    return (await this.database.selectFrom('event_counter').select('position').executeTakeFirstOrThrow()).position;
  }

  /** May return fewer events than `limit`, but returns none only at the end of the log. */
  readAfter(position: number, limit = 2000): Promise<Recorded[]> {
    return this.cache.after(position, limit);
  }

  private async fetchAfter(position: number, limit: number): Promise<EventBatch> {
    const { rows } = await sql<EventRow & { bytes_so_far: number }>`
      select position, stream, version, type, schema_version, actor_id, actor_name, at, data, bytes_so_far from (
        select events.*, bytes, sum(bytes) over (order by position rows unbounded preceding) as bytes_so_far
        from events, lateral (
          select pg_column_size(data) * case when pg_column_compression(data) is null then 1 else 20 end
        ) size (bytes)
        where position > ${position} and position <= ${position + limit}
      ) batch where bytes_so_far - bytes < ${maxReadBytes} order by position`.execute(this.database);
    return { events: rows.map(recordedOf), bytes: rows.at(-1)?.bytes_so_far ?? 0 };
  }

  /** The next events of some types. Each type is read separately, so that the index is used however rare it is. */
  async readTypesAfter(types: string[], position: number, limit = 1000): Promise<Recorded[]> {
    const { rows } = await sql<EventRow>`
      select found.* from unnest(${types}::text[]) wanted, lateral (
        select * from events where (type, position) > (wanted, ${position}) and type <= wanted
        order by type, position limit ${limit}
      ) found order by position limit ${limit}`.execute(this.database);
    return rows.map(recordedOf);
  }

  /** The events of some streams, in the order of the log. */
  async readStreams(streams: string[], upToPosition = Number.MAX_SAFE_INTEGER): Promise<Recorded[]> {
    const names = streams.filter(isStorable);
    if (names.length === 0) return [];
    const { rows } = await sql<EventRow>`
      select * from events where stream = any(${names}::text[])`.execute(this.database);
    return rows
      .filter((row) => row.position <= upToPosition)
      .sort((a, b) => a.position - b.position)
      .map(recordedOf);
  }

  /** Every event of one category of streams, stream by stream. Only for categories with few streams. */
  async readCategory(category: string): Promise<Recorded[]> {
    const { rows } = await sql<EventRow>`
      select * from events where stream >= ${`${category}-`} and stream < ${`${category}.`}
      order by stream, version`.execute(this.database);
    return rows.map(recordedOf);
  }

  /** The stream that holds each of these names, for the names that are held. */
  async holders(scope: string, names: string[]): Promise<Map<string, string>> {
    const { rows } = await sql<HeldClaim>`
      select name, stream from claims
      where scope = ${scope} and name = any(${names.filter(isStorable)}::text[])`.execute(this.database);
    return new Map(rows.map(({ name, stream }) => [name, stream]));
  }

  /** Returns those of the claims that are held. They may be in different scopes. */
  async heldClaims(claims: Claim[]): Promise<HeldClaim[]> {
    const { rows } = await sql<HeldClaim>`
      select found.* from unnest(${claims.map((c) => c.scope)}::text[], ${claims.map((c) => c.name)}::text[]) w (scope, name),
        lateral (select * from claims where scope = w.scope and name = w.name limit 1) found`.execute(this.database);
    return rows;
  }

  async holder({ scope, name }: Claim): Promise<string | undefined> {
    return (await this.holders(scope, [name])).get(name);
  }

  /** The streams that hold a claim in a scope. Only for scopes with few claims. */
  async holdersIn(scope: string): Promise<string[]> {
    const rows = await this.database.selectFrom('claims').select('stream').where('scope', '=', scope).execute();
    return rows.map(({ stream }) => stream);
  }

  /** Counts no further than `upTo`. */
  async countClaims(scope: string, upTo: number): Promise<number> {
    const { rows } = await sql<{ count: number }>`
      select count(*) from (select from claims where scope = ${scope} limit ${upTo}) held`.execute(this.database);
    return rows[0]?.count ?? 0;
  }

  async secrets(ids: string[]): Promise<Map<string, string>> {
    if (ids.length === 0) return new Map();
    const rows = await this.database.selectFrom('secrets').selectAll().where('id', 'in', ids).execute();
    return new Map(rows.map(({ id, value }) => [id, value]));
  }

  idempotencyRecord(key: string): Promise<IdempotencyRecord | undefined> {
    return this.database.selectFrom('receipts').selectAll().where('key', '=', key).executeTakeFirst();
  }

  async deleteIdempotencyRecordsBefore(time: Date): Promise<void> {
    await this.database.deleteFrom('receipts').where('at', '<', time).execute();
  }
}

export function recordedOf(row: EventRow): Recorded {
  return {
    type: row.type,
    data: upcast(row.type, row.schema_version, row.data),
    stream: row.stream,
    version: row.version,
    position: row.position,
    at: row.at.toISOString(),
    actor: { id: row.actor_id, name: row.actor_name },
  };
}
