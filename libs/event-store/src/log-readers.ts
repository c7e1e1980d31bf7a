import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import type { Recorded } from '@waypost/domain';
import { AppendSignal } from './append-signal';
import { Checkpoints } from './checkpoints';
import { EventStore } from './event-store';
import type { Writes } from './writes';

export interface LogReader {
  /** The name of its checkpoint. */
  name: string;
  /**
   * Gets each batch in order, at least once, and in any of the processes. The writes it returns are made exactly once,
   * together with the checkpoint.
   */
  read(events: Recorded[]): Promise<Writes | undefined> | Writes | undefined;
  /** For a reader that nobody waits for: lets events gather this long, and so takes fewer transactions. */
  gatherMs?: number;
  /** Work that takes turns with the batches. What it returns is written unless the reader has left `position`. */
  between?(position: number): Promise<Writes | undefined>;
  /** Called when writes have been committed, by this process or by one that was quicker. */
  written?(): void;
}

// Polling only makes up for a lost signal.
const pollMs = { prompt: 1000, gathering: 5000 };
/** A gathering reader that is no further behind than this waits for its next turn. */
const fewEvents = 1000;
const rememberMs = 500;

/** Runs the readers of the log that keep their checkpoint in PostgreSQL. They start and stop with the app. */
@Injectable()
export class LogReaders implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loops: WorkerLoop[] = [];
  /** Where each reader has just left its checkpoint. If that is out of date, its next write fails, and it looks. */
  private readonly left = new Map<LogReader, { position: number; until: number }>();

  constructor(
    private readonly store: EventStore,
    private readonly checkpoints: Checkpoints,
    private readonly appended: AppendSignal,
  ) {}

  /** Call it in a constructor or in `onModuleInit`. */
  add(reader: LogReader): void {
    const idleMs = reader.gatherMs === undefined ? pollMs.prompt : pollMs.gathering;
    const signal = this.appended.listen(() => loop.wake(), reader.gatherMs);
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
    const left = this.left.get(reader);
    const from = left && performance.now() < left.until ? left.position : await this.checkpoints.read(reader.name);
    const events = await this.store.readAfter(from);
    const to = events.at(-1)?.position ?? from;
    // A read may end before the log does.
    const mayGoOn = to > from && !this.appended.endsAt(to);
    const backlog = mayGoOn && (reader.gatherMs === undefined || (await this.store.head()) > to + fewEvents);
    if (mayGoOn && !backlog) signal();
    if (to > from) await this.write(reader, from, to, await reader.read(events));
    const more = await reader.between?.(to);
    if (more) await this.write(reader, to, to, more);
    return backlog || more !== undefined;
  }

  private async write(reader: LogReader, from: number, to: number, writes: Writes | undefined): Promise<void> {
    this.left.delete(reader);
    const moved = await this.checkpoints.advance(reader.name, from, to, writes);
    if (moved) this.left.set(reader, { position: to, until: performance.now() + rememberMs });
    if (writes) reader.written?.();
  }
}
