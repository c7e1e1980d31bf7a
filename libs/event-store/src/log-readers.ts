import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { Recorded } from '@waypost/domain';
import { WorkerLoop } from '@waypost/worker-loop';
import { AppendSignal } from './append-signal';
import { Checkpoints } from './checkpoints';
import { EventStore } from './event-store';
import type { Writes } from './writes';

export interface LogReader {
  /** The name of its checkpoint. */
  name: string;
  /**
   * Receives each batch in order and at least once, in any of the processes. The writes it returns are made exactly once,
   * together with the checkpoint.
   */
  read(events: Recorded[]): Promise<Writes | undefined> | Writes | undefined;
  /** For a reader that nobody waits for: it collects events for this long, and so needs fewer transactions. */
  batchDelayMs?: number;
  /** Further work, run after each batch. Its writes are made only if the checkpoint is still at `position`. */
  afterBatch?(position: number): Promise<Writes | undefined>;
  /** Called when writes have been committed, by this process or by another that got there first. */
  onWritten?(): void;
}

// Polling only makes up for a lost signal.
const pollMs = { immediate: 1000, delayed: 5000 };
/** A reader with a delay skips it when it is more than this many events behind. */
const backlogEvents = 1000;
const checkpointTtlMs = 500;

/** Runs the readers of the log that keep their checkpoint in PostgreSQL. They start and stop with the app. */
@Injectable()
export class LogReaders implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loops: WorkerLoop[] = [];
  /** The checkpoint that each reader last wrote. If it is stale, the next write fails and the checkpoint is read again. */
  private readonly cachedCheckpoints = new Map<LogReader, { position: number; expiresAt: number }>();

  constructor(
    private readonly store: EventStore,
    private readonly checkpoints: Checkpoints,
    private readonly appended: AppendSignal,
  ) {}

  /** Call it in a constructor or in `onModuleInit`. */
  add(reader: LogReader): void {
    const idleMs = reader.batchDelayMs === undefined ? pollMs.immediate : pollMs.delayed;
    const signal = this.appended.listen(() => loop.wake(), reader.batchDelayMs);
    const loop: WorkerLoop = new WorkerLoop(`Log reader (${reader.name})`, () => this.step(reader, signal), idleMs, {
      idleBackoff: 'long',
    });
    this.loops.push(loop);
  }

  onApplicationBootstrap(): void {
    for (const loop of this.loops) loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  private async step(reader: LogReader, signal: () => void): Promise<boolean> {
    const cached = this.cachedCheckpoints.get(reader);
    const from =
      cached && performance.now() < cached.expiresAt ? cached.position : await this.checkpoints.read(reader.name);
    const events = await this.store.readAfter(from);
    const to = events.at(-1)?.position ?? from;
    // A read may end before the log does.
    const mayHaveMore = to > from && !this.appended.endsAt(to);
    const backlog =
      mayHaveMore && (reader.batchDelayMs === undefined || (await this.store.head()) > to + backlogEvents);
    if (mayHaveMore && !backlog) signal();
    if (to > from) await this.write(reader, from, to, await reader.read(events));
    const more = await reader.afterBatch?.(to);
    if (more) await this.write(reader, to, to, more);
    return backlog || more !== undefined;
  }

  private async write(reader: LogReader, from: number, to: number, writes: Writes | undefined): Promise<void> {
    this.cachedCheckpoints.delete(reader);
    const moved = await this.checkpoints.advance(reader.name, from, to, writes);
    if (moved) this.cachedCheckpoints.set(reader, { position: to, expiresAt: performance.now() + checkpointTtlMs });
    if (writes) reader.onWritten?.();
  }
}
