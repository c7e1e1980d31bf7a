import { setTimeout as sleep } from 'node:timers/promises';
import type { Tables } from '@waypost/database';
import { emptyReport, type Finding, limits, type ReadModel, type Verification } from '@waypost/domain';
import type { Kysely } from 'kysely';

const saveEveryMs = 250;
const pollMs = 100;

export type Result = Verification['results'][number];

/** One running verification: its PostgreSQL session, and the report that the API shows while it runs. */
export class VerificationRun {
  readonly report = emptyReport();
  private savedAt = 0;

  constructor(
    readonly session: Kysely<Tables>,
    readonly request: Pick<Verification, 'id' | 'models' | 'repair'>,
    private readonly stopping: AbortSignal,
  ) {}

  startResult(model: ReadModel): Result {
    const result = { model, checked: 0, missing: 0, wrong: 0, stray: 0, left: 0 };
    this.report.results.push(result);
    return result;
  }

  /** Records `count` faulty entries, of which `names` may list only some. */
  addFindings(result: Result, kind: Finding['kind'], count: number, names: string[]): void {
    const room = Math.max(0, limits.verificationFindings - result.missing - result.wrong - result.stray);
    this.report.findings.push(...names.slice(0, room).map((name) => ({ model: result.model, kind, name })));
    result[kind] += count;
    result.left += count;
  }

  async progress(step: string, done: number, total: number): Promise<void> {
    this.stopping.throwIfAborted();
    this.report.progress = { step, done: Math.min(done, total), total };
    if (performance.now() - this.savedAt >= saveEveryMs) await this.save('running');
  }

  /** Waits for a projection to reach `target`. Fails if it stalls, because a stalled projection cannot be verified. */
  async waitForProjection(what: string, target: number, positionOf: () => Promise<number>): Promise<void> {
    let [last, movedAt] = [-1, performance.now()];
    for (let position = await positionOf(); position < target; position = await positionOf()) {
      if (position !== last) [last, movedAt] = [position, performance.now()];
      if (performance.now() - movedAt > limits.verificationStallSeconds * 1000) {
        throw new Error(
          `The projection of ${what} is stuck at event ${position} of ${target}. See the projector's log`,
        );
      }
      await this.progress(`Waiting for ${what}`, position, target);
      await sleep(pollMs);
    }
  }

  async save(state: Verification['state']): Promise<void> {
    this.savedAt = performance.now();
    const report = JSON.stringify({ ...this.report, ...(state !== 'running' && { progress: null }) });
    await this.session.updateTable('verifications').set({ state, report }).where('id', '=', this.request.id).execute();
  }
}
