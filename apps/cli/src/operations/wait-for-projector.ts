import { setTimeout as sleep } from 'node:timers/promises';
import { exitCodes, Failure } from '../terminal/failure';
import { note } from '../terminal/output';
import { ProgressBar } from '../terminal/progress';

const pollMs = 200;
const noticeAfterMs = 15_000;

export interface WaitOptions {
  /** The `--patience` flag: how many seconds may pass without progress. */
  patience: number;
}

interface Step {
  label: string;
  share?: number;
  detail?: string;
}

/** Shows the projector's progress until `poll` returns no step. */
export async function waitForProjector(
  { patience }: WaitOptions,
  poll: () => Promise<Step | undefined>,
): Promise<void> {
  const bar = new ProgressBar();
  let last = { seen: '', at: 0, noted: false };
  try {
    for (let step = await poll(); step; step = await poll()) {
      const seen = JSON.stringify([step.label, step.detail]);
      if (seen !== last.seen) last = { seen, at: performance.now(), noted: false };
      const stalledMs = performance.now() - last.at;
      if (stalledMs > patience * 1000) {
        const message = `No progress for ${patience} s. Is a projector running? The request stays until one does it`;
        throw new Failure(message, exitCodes.unavailable);
      }
      if (stalledMs > noticeAfterMs && !last.noted) {
        note('Still waiting for the projector');
        last.noted = true;
      }
      bar.show(step.label, step.share, step.detail);
      await sleep(pollMs);
    }
  } finally {
    bar.end();
  }
}
