import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { DEFAULT_DOMAIN, type Domain, domainAggregate, type Link, limits, streamOf } from '@waypost/domain';
import { EventStore, type StreamVersion } from '@waypost/event-store';
import type { ImportRecord } from '@waypost/import-formats';
import { destinationsOf, linkRoute } from '@waypost/routing';
import { Domains } from '../../base/hosts/domains';
import { KeySource, randomKey } from '../../links/key-source';
import { LoopDetector } from '../../loops/loop-detector';
import type { ImportProblem, Preview } from '../import-schemas';
import { batchesOf, breathe, type Loading, tooManyRows, untilCurrent } from '../job/loading';
import { problemAt, Tally } from '../job/tally';
import { Holdings } from './holdings';
import { KeyCensus } from './key-census';
import { LinkBatch } from './link-batch';
import { keysIn, type LinkRow, LinkRows } from './link-rows';
import { type Propose, spareKeys } from './spare-keys';

/** Loads a file of links, a batch at a time. */
@Injectable()
export class LinkLoader {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly domains: Domains,
    private readonly keys: KeySource,
    private readonly loops: LoopDetector,
    private readonly rows: LinkRows,
  ) {}

  async load(loading: Loading): Promise<void> {
    const { run, records, domains, live } = loading;
    const census = await survey(loading);
    for await (const batch of batchesOf(records, run.row.records_done)) {
      const before = run.row.position;
      await untilCurrent(domains, () => this.loadBatch(batch, census, loading));
      await live(before);
    }
  }

  private async loadBatch(records: ImportRecord[], census: KeyCensus, loading: Loading): Promise<void> {
    const { run, domains } = loading;
    const { id, principal, dry_run: dryRun } = run.row;
    const checked = await this.check(records, loading);
    const rows = checked.filter((row) => 'record' in row);
    const holdings = new Holdings(this.database, this.store, dryRun ? id : undefined);
    const batch = new LinkBatch(id, holdings, census);
    await batch.load(rows);
    const spare = await spareKeys(rows, holdings, census, this.proposer(dryRun));

    const tally = new Tally(records.length);
    const preconditions = new Map<string, StreamVersion>();
    const used = new Set<Domain>();
    for (const row of checked) {
      await breathe(run.stopping);
      if (!tally.admits(row)) continue;
      if (!('record' in row)) {
        tally.report(row);
        continue;
      }
      try {
        const generate = (): string => spare.get(row.domain.name)?.next().value ?? randomKey();
        const { draft, known, problems } = batch.judge(row, generate);
        for (const problem of problems) tally.report(problem);
        if (!draft) {
          if (known) tally.unchanged++;
          continue;
        }
        if (destinationsOf(linkRoute(draft.link)).some((url) => domains.answers(url))) {
          const { unchanged = [] } = await this.loops.checkLink(draft.link, principal, holdings.holderOf);
          for (const ground of unchanged)
            if (!preconditions.has(ground.stream)) preconditions.set(ground.stream, ground);
        }
        batch.add(row, draft);
        used.add(row.domain);
        tally.create(() => this.previewOf(row, draft.link, dryRun));
      } catch (error) {
        tally.report(problemAt(row.record.line, error));
      }
    }

    if (batch.streams.length === 0) return run.countAlone(tally);
    if (dryRun) return run.countAlone(tally, (transaction) => holdings.keepDrafts(transaction));
    const bulk = { actor: principal, streams: batch.streams, ...holdings.companions };
    // A domain must not be deleted from under its links.
    for (const { name, version } of used) {
      if (name !== DEFAULT_DOMAIN) bulk.unchanged.push({ stream: streamOf(domainAggregate, name), version });
    }
    bulk.unchanged.push(...preconditions.values());
    await run.count(tally, (writes) => this.store.appendBulk(bulk, writes));
  }

  private async check(records: ImportRecord[], { run, domains }: Loading): Promise<(LinkRow | ImportProblem)[]> {
    const checked: (LinkRow | ImportProblem)[] = [];
    for (const record of records) {
      await breathe(run.stopping);
      if (record.kind === 'rule') throw new Error('A file of links has yielded a rule');
      try {
        checked.push(record.kind === 'link' ? await this.rows.check(record, domains) : record);
      } catch (error) {
        checked.push(problemAt(record.line, error));
      }
    }
    return checked;
  }

  /** A dry run must not move a domain's counter. */
  private proposer(dryRun: boolean): Propose {
    if (dryRun) return (_domain, amount) => Promise.resolve(Array.from({ length: amount }, randomKey));
    return (domain, amount) => this.keys.generateMany(domain, amount);
  }

  private previewOf(row: LinkRow, link: Link, dryRun: boolean): Preview {
    const { domain, aliases, createdAt, carriedClicks: clicks = 0 } = link;
    const { url, title, tags } = link.settings;
    const key = dryRun && row.keyless ? null : link.key;
    const address = { domain: this.domains.hostOf(domain), key, shortUrl: key && this.domains.shortUrl(domain, key) };
    return { kind: 'link', line: row.record.line, ...address, aliases, url, title, tags, createdAt, clicks };
  }
}

/** A first pass, before anything is stored: how long the file is, and which keys it asks for. */
async function survey({ run, records, domains }: Loading): Promise<KeyCensus> {
  const census = new KeyCensus();
  let count = 0;
  for await (const record of records) {
    if (++count > limits.importRows) throw tooManyRows(limits.importRows, 'links');
    if (record.kind === 'link') for (const key of keysIn(record)) census.add(domains.nameFor(record.host), key);
    await breathe(run.stopping);
  }
  census.close();
  await run.note({ records: count });
  return census;
}
