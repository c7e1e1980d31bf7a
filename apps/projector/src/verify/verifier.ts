import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import { messageOf } from '@waypost/logging';
import { required, SETTINGS, type Settings } from '@waypost/settings';
import { WorkerLoop } from '@waypost/worker-loop';
import { type Kysely, sql } from 'kysely';
import { withShutdownTimeout } from '../coordination/shutdown-timeout';
import { VerificationRun } from './verification-run';
import { LinkListVerifier } from './link-list-verifier';
import { RouteVerifier } from './route-verifier';

/** Runs the verifications that were requested through the API, one at a time across all projectors. */
@Injectable()
export class Verifier implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new WorkerLoop('Verification', () => this.step(), 1000, { idleBackoff: 'long' });
  private readonly stopping = new AbortController();

  constructor(
    private readonly database: Database,
    private readonly routes: RouteVerifier,
    private readonly linkList: LinkListVerifier,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    return withShutdownTimeout(this.loop.stop());
  }

  /**
   * The advisory lock and the temporary tables end with the connection. If this projector dies, another starts over.
   */
  private async step(): Promise<boolean> {
    if (!(await oldestUnfinished(this.database))) return false;
    const dedicated = new Database(required(this.settings, 'DATABASE_URL'), 0);
    try {
      return await dedicated.connection().execute(async (session) => {
        // The timeouts release the lock if this projector freezes.
        const { rows } = await sql<{ locked: boolean }>`
          select pg_try_advisory_lock(hashtext('waypost verification')) as locked, set_config('jit', 'off', false),
            set_config('idle_session_timeout', '60s', false),
            set_config('idle_in_transaction_session_timeout', '60s', false)`.execute(session);
        const request = rows[0]?.locked && (await oldestUnfinished(session));
        if (request) await this.verify(new VerificationRun(session, request, this.stopping.signal));
        return Boolean(request);
      });
    } finally {
      await dedicated.destroy();
    }
  }

  private async verify(run: VerificationRun): Promise<void> {
    try {
      await run.save('running');
      for (const model of run.request.models) await this[model].verify(run);
      await run.save('done');
    } catch (error) {
      if (this.stopping.signal.aborted) return;
      run.report.failure = messageOf(error);
      await run.save('failed');
    }
  }
}

function oldestUnfinished(database: Kysely<Tables>): Promise<VerificationRun['request'] | undefined> {
  const unfinished = database.selectFrom('verifications').where('state', 'in', ['waiting', 'running']);
  return unfinished.select(['id', 'models', 'repair']).orderBy('id').limit(1).executeTakeFirst();
}
