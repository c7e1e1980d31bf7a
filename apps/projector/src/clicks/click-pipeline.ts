import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { markActive, WorkerLoop } from '@waypost/worker-loop';
import type { EnrichedClick } from '@waypost/click-store';
import { type Click, type ClickStream, decodeBatch, type StreamEntry } from '@waypost/click-stream';
import { Redis } from 'ioredis';
import { ClickTurns } from '../turns/click-turns';
import { waitBriefly } from '../turns/turn';
import { ClickSink } from './click-sink';
import { ClickEnricher } from './enrich/click-enricher';

/** A load is full when it has reached one of these, or has as many clicks as the sink takes. */
const fullAt = { entries: 5000, characters: 32_000_000 };
const entriesPerRead = 50;

interface Load {
  entries: StreamEntry[];
  clicks: EnrichedClick[];
  full: boolean;
}

/** Redis stream → enrich → sink. An entry leaves the stream only after the sink has it, so a crash repeats it. */
@Injectable()
export class ClickPipeline implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Clicks');
  private readonly loop = new WorkerLoop('Clicks', () => this.step(), 200, { idleBackoff: 'short' });
  private readonly turns: ClickTurns;
  private ahead: Load | undefined;

  constructor(
    private readonly enricher: ClickEnricher,
    private readonly sink: ClickSink,
    redis: Redis,
  ) {
    this.turns = new ClickTurns(redis);
  }

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await waitBriefly(this.loop.stop());
    await this.turns.pass();
  }

  /** In a backlog of the only stream, the next load is enriched while this one is handed on. After a failure, reading starts afresh. */
  private step(): Promise<boolean> {
    const { ahead } = this;
    this.ahead = undefined;
    return this.turns.take((stream, alone) => this.moveLoad(stream, alone, alone ? ahead : undefined));
  }

  private async moveLoad(stream: ClickStream, readAhead: boolean, ahead: Load | undefined): Promise<boolean> {
    await this.sink.prepare();
    const load = ahead ?? (await this.read(stream));
    const last = load.entries.at(-1);
    if (!last) return false;
    markActive();

    const next = load.full && readAhead ? this.read(stream, last.entryId).catch(() => undefined) : undefined;
    await this.handOn(stream, load).finally(() => next);
    this.ahead = await next;
    return load.full;
  }

  private async handOn(stream: ClickStream, { entries, clicks }: Load): Promise<void> {
    await this.sink.take(clicks);
    const unreadable = entries.filter((entry) => entry.lost !== undefined);
    await Promise.all(unreadable.map((entry) => stream.setAside(entry)));
    await stream.remove(entries);
    if (unreadable.length > 0)
      this.logger.warn(`Set aside ${unreadable.length} entries that could not be read in full`);
  }

  private async read(stream: ClickStream, afterId?: string): Promise<Load> {
    const load: Load = { entries: [], clicks: [], full: false };
    let characters = 0;
    while (true) {
      const entries = await stream.oldest(entriesPerRead, load.entries.at(-1)?.entryId ?? afterId);
      for (const entry of entries) {
        characters += entry.text.length;
        load.full =
          load.entries.length >= fullAt.entries ||
          load.clicks.length + entry.count > this.sink.maxClicks ||
          characters > fullAt.characters;
        if (load.full && load.entries.length > 0) return load;
        load.entries.push(entry);
        for (const click of await this.enricher.enrich(clicksIn(entry))) load.clicks.push(click);
      }
      if (entries.length < entriesPerRead) return load;
    }
  }
}

/** Notes in the entry what cannot be read. */
function clicksIn(entry: StreamEntry): Click[] {
  const { clicks, readable } = decodeBatch(entry.text);
  if (!readable) entry.lost = Math.max(1, entry.count - clicks.length);
  return clicks;
}
