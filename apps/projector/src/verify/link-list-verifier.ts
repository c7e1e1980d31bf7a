import { Injectable } from '@nestjs/common';
import { linkListRow, type Tables } from '@waypost/database';
import { defaultLinkSettings, type Finding, foldEach, linkAggregate, type Recorded, streamOf } from '@waypost/domain';
import { applyWrites, Checkpoints, EventStore, LINK_LIST, Streams } from '@waypost/event-store';
import { sql, type Transaction } from 'kysely';
import { lockingTransaction } from '../coordination/locking-transaction';
import { linkListWrites } from '../link-list/link-list.projection';
import type { VerificationRun } from './verification-run';

const linksPerPage = 250;
const streamPrefix = streamOf(linkAggregate, '');

interface Comparison {
  events: Recorded[];
  results: { id: string; kind: Finding['kind'] | null }[];
}

/** Compares the link list, page by page, with the log as of the list's own checkpoint. */
@Injectable()
export class LinkListVerifier {
  constructor(
    private readonly store: EventStore,
    private readonly checkpoints: Checkpoints,
    private readonly streams: Streams,
  ) {}

  async verify(run: VerificationRun): Promise<void> {
    await run.waitForProjection('the link list', await this.store.head(), () => this.checkpoints.read(LINK_LIST));
    const { total } = await run.session
      .selectFrom('link_list')
      .select(({ fn }) => fn.countAll<number>().as('total'))
      .executeTakeFirstOrThrow();
    const result = run.startResult('linkList');

    for (let ids = await idsAfter(run, ''); ids.length > 0; ids = await idsAfter(run, ids.at(-1) ?? '')) {
      await run.progress('Comparing the link list', result.checked, total);
      // The checkpoint and the rows must be read from the same snapshot.
      const snapshot = run.session.transaction().setIsolationLevel('repeatable read');
      const { results } = await snapshot.execute((transaction) => this.compare(transaction, ids));
      result.checked += results.length;
      for (const { id, kind } of results) if (kind) run.addFindings(result, kind, 1, [id]);
      const faulty = results.filter(({ kind }) => kind).map(({ id }) => id);
      if (run.request.repair && faulty.length > 0) result.left -= faulty.length - (await this.repair(run, faulty));
    }
  }

  /** Locks the checkpoint, so that no newer row is overwritten. Returns how many links are still faulty. */
  private repair(run: VerificationRun, ids: string[]): Promise<number> {
    return lockingTransaction(run.session, async (transaction) => {
      await sql`insert into checkpoints values (${LINK_LIST}, 0) on conflict do nothing`.execute(transaction);
      await transaction.selectFrom('checkpoints').select('name').where('name', '=', LINK_LIST).forUpdate().execute();
      const { events } = await this.compare(transaction, ids);
      await transaction.deleteFrom('link_list').where('id', 'in', ids).execute();
      const writes = await linkListWrites(this.streams, events);
      if (writes) await applyWrites(transaction, writes);
      return (await this.compare(transaction, ids)).results.filter(({ kind }) => kind).length;
    });
  }

  private async compare(transaction: Transaction<Tables>, ids: string[]): Promise<Comparison> {
    const checkpoint = transaction.selectFrom('checkpoints').select('position').where('name', '=', LINK_LIST);
    const position = (await checkpoint.executeTakeFirst())?.position ?? 0;
    const streams = ids.map((id) => streamOf(linkAggregate, id));
    const events = await this.store.readStreams(streams, position);
    const states = foldEach(linkAggregate, events);
    const rows = [...states.values()].filter((link) => link !== undefined).map(linkListRow);
    // A row that is older than a setting lacks it, and readers then use the default.
    const settings = sql`${JSON.stringify(defaultLinkSettings)}::jsonb || (listed.link -> 'settings')`;
    // Listings join the click counts, so a link without a row of counts is effectively missing.
    const { rows: results } = await sql<Comparison['results'][number]>`
      select id, case
        when expected.id is null then 'stray'
        when listed.id is null or not exists (select from link_clicks where link_id = listed.id) then 'missing'
        when to_jsonb(expected) is distinct from jsonb_set(to_jsonb(listed), '{link,settings}', ${settings}) then 'wrong'
      end as kind
      from json_populate_recordset(null::link_list, ${JSON.stringify(rows)}) expected
        full join (select * from link_list where id = any(${ids}::text[])) listed using (id)
      order by id`.execute(transaction);
    return { events, results };
  }
}

/** The next page of link ids that appear in the log or in the list. */
async function idsAfter({ session }: VerificationRun, id: string): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    (select id from link_list where id > ${id} order by id limit ${linksPerPage})
    union (
      select substr(stream, ${streamPrefix.length + 1}::integer) from events
      where stream > ${streamPrefix + id} and stream < ${`${linkAggregate.category}.`} and version = 1
      order by stream limit ${linksPerPage}
    )
    order by id limit ${linksPerPage}`.execute(session);
  return rows.map((row) => row.id);
}
