import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { EnrichedClick } from '@waypost/click-store';
import { type Click, type ClickStream, decodeBatch, type StreamEntry } from '@waypost/click-stream';
import { markActive, WorkerLoop } from '@waypost/worker-loop';
import { Redis } from 'ioredis';
import { withShutdownTimeout } from '../coordination/shutdown-timeout';
import { ClickSink } from './click-sink';
import { ClickEnricher } from './enrich/click-enricher';
import { StreamScheduler } from './stream-scheduler';

/** A batch is full when it reaches one of these, or has as many clicks as the sink accepts. */
const maxBatch = { entries: 5000, characters: 32_000_000 };
const entriesPerRead = 50;

interface Batch {
  entries: StreamEntry[];
  clicks: EnrichedClick[];
  full: boolean;
}

/**
 * Reads clicks from the Redis streams, enriches them and writes them to the sink. An entry is removed only after the
 * sink has it, so a crash repeats the entry instead of losing it.
 */
@Injectable()
export class ClickPipeline implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Clicks');
  private readonly loop = new WorkerLoop('Clicks', () => this.step(), 200, { idleBackoff: 'short' });
  private readonly scheduler: StreamScheduler;
  private prefetched: Batch | undefined;

  constructor(
    private readonly enricher: ClickEnricher,
    private readonly sink: ClickSink,
    redis: Redis,
  ) {
    this.scheduler = new StreamScheduler(redis);
  }

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await withShutdownTimeout(this.loop.stop());
    await this.scheduler.releaseAll();
  }

  /**
   * When a single stream has a backlog, the next batch is enriched while this one is written. A failure discards the
   * prefetched batch.
   */
  private step(): Promise<boolean> {
    const { prefetched } = this;
    this.prefetched = undefined;
    return this.scheduler.runNext(async (stream, isOnlyStream) => {
      await this.sink.prepare?.();
      const batch = isOnlyStream && prefetched ? prefetched : await this.read(stream);
      const last = batch.entries.at(-1);
      if (!last) return false;
      markActive();

      const next = batch.full && isOnlyStream ? this.read(stream, last.entryId).catch(() => undefined) : undefined;
      await this.deliver(stream, batch).finally(() => next);
      this.prefetched = await next;
      return batch.full;
    });
  }

  private async deliver(stream: ClickStream, { entries, clicks }: Batch): Promise<void> {
    await this.sink.write(clicks);
    const unreadable = entries.filter((entry) => entry.lost !== undefined);
    await Promise.all(unreadable.map((entry) => stream.deadLetter(entry)));
    await stream.remove(entries);
    if (unreadable.length > 0)
      this.logger.warn(`Moved ${unreadable.length} stream entries with unreadable clicks to the dead-letter list`);
  }

  private async read(stream: ClickStream, afterId?: string): Promise<Batch> {
    const batch: Batch = { entries: [], clicks: [], full: false };
    let characters = 0;
    while (true) {
      const entries = await stream.oldest(entriesPerRead, batch.entries.at(-1)?.entryId ?? afterId);
      for (const entry of entries) {
        characters += entry.text.length;
        batch.full =
          batch.entries.length >= maxBatch.entries ||
          batch.clicks.length + entry.count > this.sink.maxClicks ||
          characters > maxBatch.characters;
        if (batch.full && batch.entries.length > 0) return batch;
        batch.entries.push(entry);
        for (const click of await this.enricher.enrich(decodeEntry(entry))) batch.clicks.push(click);
      }
      if (entries.length < entriesPerRead) return batch;
    }
  }
}

/** Also records in the entry how many of its clicks are unreadable. */
function decodeEntry(entry: StreamEntry): Click[] {
  const { clicks, readable } = decodeBatch(entry.text);
  if (!readable) entry.lost = Math.max(1, entry.count - clicks.length);
  return clicks;
}
