import { Injectable } from '@nestjs/common';
import { yieldIfDue } from '@waypost/concurrency';
import { Database } from '@waypost/database';
import {
  DEFAULT_DOMAIN,
  destinationsOf,
  type Domain,
  domainAggregate,
  limits,
  type Link,
  streamOf,
} from '@waypost/domain';
import { EventStore, type StreamVersion } from '@waypost/event-store';
import type { ImportRecord } from '@waypost/import-formats';
import { Domains } from '../../base/hosts/domains';
import { KeySource, randomKey } from '../../links/key-source';
import { LinkInput } from '../../links/link-input';
import { LoopDetector } from '../../loops/loop-detector';
import type { Preview } from '../import-schemas';
import { BatchReport, checkEach, problemAt } from '../job/batch-report';
import { batchesOf, withRowLimit } from '../job/batches';
import type { ImportContext } from '../job/import-context';
import { ClaimCache } from './claim-cache';
import { generateFreeKeys } from './generated-keys';
import { KeyIndex } from './key-index';
import { LinkBatch } from './link-batch';
import { keysIn, type LinkRow, validateRow } from './link-rows';

/** Imports a file of links. Only one batch and the index of the file's keys are in memory at a time. */
@Injectable()
export class LinkLoader {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly domains: Domains,
    private readonly keys: KeySource,
    private readonly loops: LoopDetector,
    private readonly input: LinkInput,
  ) {}

  async load(context: ImportContext): Promise<void> {
    const { run, records, domains, waitUntilLive } = context;
    const fileKeys = await indexKeys(context);
    for await (const batch of batchesOf(records, run.row.records_done)) {
      const before = run.row.position;
      await domains.retryOnConflict(() => this.loadBatch(batch, fileKeys, context));
      await waitUntilLive(before);
    }
  }

  private async loadBatch(records: ImportRecord[], fileKeys: KeyIndex, { run, domains }: ImportContext): Promise<void> {
    const { id, principal, dry_run: dryRun } = run.row;
    const checked = await checkEach(records, run.stopping, (record) => {
      if (record.kind === 'rule') throw new Error('A file of links has yielded a rule');
      return validateRow(record, domains, this.input);
    });
    const rows = checked.filter((row) => 'record' in row);
    const claims = new ClaimCache(this.database, this.store, dryRun ? id : undefined);
    const batch = new LinkBatch(id, claims, fileKeys);
    await batch.load(rows);
    // A dry run must not move a domain's counter.
    const generatedKeys = await generateFreeKeys(rows, claims, fileKeys, async (domain, amount) =>
      dryRun ? Array.from({ length: amount }, randomKey) : this.keys.generateMany(domain, amount),
    );

    const report = new BatchReport(records.length);
    const preconditions: StreamVersion[] = [];
    const usedDomains = new Set<Domain>();
    for (const row of checked) {
      run.stopping.throwIfAborted();
      await yieldIfDue();
      if (!report.shouldCount(row)) continue;
      if (!('record' in row)) {
        report.addProblem(row);
        continue;
      }
      try {
        const generate = (): string => generatedKeys.get(row.domain.name)?.next().value ?? randomKey();
        const { draft, alreadyImported, problems } = batch.decide(row, generate);
        for (const problem of problems) report.addProblem(problem);
        if (!draft) {
          if (alreadyImported) report.unchanged++;
          continue;
        }
        if (!draft.link.trashed && destinationsOf(draft.link.settings).some((url) => domains.answers(url))) {
          const { unchanged = [] } = await this.loops.checkLink(draft.link, principal, claims.holderOf);
          preconditions.push(...unchanged);
        }
        batch.add(row, draft);
        usedDomains.add(row.domain);
        report.addCreated(() => this.previewOf(row, draft.link, dryRun));
      } catch (error) {
        report.addProblem(problemAt(row.record.line, error));
      }
    }

    if (dryRun) return run.commitReport(report, (transaction) => claims.saveDrafts(transaction));
    // A domain must not be deleted while links are added to it.
    for (const { name, version } of usedDomains) {
      if (name !== DEFAULT_DOMAIN) preconditions.push({ stream: streamOf(domainAggregate, name), version });
    }
    const options = claims.appendOptions();
    // Returning instead of awaiting frees the rows and the cache while the batch is written.
    return run.commitBatch(report, batch.streams, { ...options, unchanged: options.unchanged.concat(preconditions) });
  }

  private previewOf(row: LinkRow, link: Link, dryRun: boolean): Preview {
    const { domain, aliases, createdAt, carriedClicks: clicks = 0 } = link;
    const { url, title, tags } = link.settings;
    const key = dryRun && row.urlClaim ? null : link.key;
    const address = { domain: this.domains.hostOf(domain), key, shortUrl: key && this.domains.shortUrl(domain, key) };
    return { kind: 'link', line: row.record.line, ...address, aliases, url, title, tags, createdAt, clicks };
  }
}

/** A first pass over the file, before anything is stored, which counts its records and indexes its keys. */
async function indexKeys({ run, records, domains }: ImportContext): Promise<KeyIndex> {
  const fileKeys = new KeyIndex();
  let count = 0;
  for await (const record of withRowLimit(records, limits.importRows, 'links')) {
    count++;
    if (record.kind === 'link') for (const key of keysIn(record)) fileKeys.add(domains.nameFor(record.host), key);
    run.stopping.throwIfAborted();
    await yieldIfDue();
  }
  fileKeys.seal();
  await run.update({ records: count });
  return fileKeys;
}
