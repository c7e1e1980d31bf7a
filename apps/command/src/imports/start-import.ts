import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Database } from '@waypost/database';
import { DomainError, limits, requireDomain } from '@waypost/domain';
import { newId, Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import { CallerCommand } from '../base/auth/caller-command';
import { Domains } from '../base/hosts/domains';
import { ImportFiles } from './import-files';
import type { ImportRequest, ImportView } from './import-schemas';
import { ImportQueries } from './import.queries';
import { ImportJobs } from './job/import-jobs';

export class StartImport extends CallerCommand<ImportRequest & { body: AsyncIterable<Buffer> }, ImportView> {}

@CommandHandler(StartImport)
export class StartImportHandler implements ICommandHandler<StartImport> {
  constructor(
    private readonly database: Database,
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly files: ImportFiles,
    private readonly jobs: ImportJobs,
    private readonly queries: ImportQueries,
  ) {}

  async execute({ input: { domain: host, dryRun, body, ...options }, caller }: StartImport): Promise<ImportView> {
    const domain = host === undefined ? null : this.domains.nameOf(host);
    if (domain !== null) {
      requireDomain(caller.actor, domain);
      await this.domains.require(domain);
    }
    await this.requireCapacity();

    const id = newId();
    const row = { id, domain, dry_run: dryRun ?? false, options: JSON.stringify(options) };
    await this.database
      .insertInto('imports')
      .values({ ...row, state: 'uploading', principal: JSON.stringify(caller.actor) })
      .execute();
    try {
      const started = await this.start(id, await this.files.store(id, body), caller);
      this.jobs.wake();
      return await this.queries.get(started, caller.actor);
    } finally {
      // If this fails, the periodic sweep deletes the upload.
      await this.jobs.dropUpload(id).catch(() => undefined);
    }
  }

  private async requireCapacity(): Promise<void> {
    const unfinished = this.database.selectFrom('imports').select('id').where('finished_at', 'is', null);
    if ((await unfinished.execute()).length < limits.importsWaiting) return;
    throw new DomainError('rate-limited', `${limits.importsWaiting} imports are waiting already.`, { retryAfter: 10 });
  }

  /** Returns the id of the import that runs, which is an earlier one if this request repeats it. */
  private async start(id: string, file: { size: number; digest: string }, caller: Caller): Promise<string> {
    const idempotency = caller.idempotency && {
      key: caller.idempotency.key,
      fingerprint: `${caller.idempotency.fingerprint} ${file.digest}`,
    };
    await this.streams.reserve({ actor: caller.actor, idempotency });
    const uniqueKey = idempotency ? `${idempotency.key} ${idempotency.fingerprint}` : null;
    try {
      const running = { state: 'running', size: file.size, idempotency: uniqueKey } as const;
      await this.database.updateTable('imports').set(running).where('id', '=', id).execute();
      return id;
    } catch (error) {
      const same = this.database.selectFrom('imports').select('id').where('idempotency', '=', uniqueKey);
      const earlier = await same.executeTakeFirst();
      if (!earlier) throw error;
      return earlier.id;
    }
  }
}
