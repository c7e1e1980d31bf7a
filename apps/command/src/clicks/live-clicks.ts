import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type ClickFilter, ClickReader, type StoredClick } from '@waypost/click-store';
import type { Principal } from '@waypost/domain';
import type { FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import { Domains } from '../base/hosts/domains';
import { validate } from '../base/http/schema.pipe';
import type { StreamingResponse } from '../streaming/streaming-response';
import { StreamingResponses } from '../streaming/streaming-responses';
import { type ClickQuery, filterOf, positionSchema } from './click-filters';
import { listedClick } from './listed-click';

const pollMs = 200;
const heartbeatMs = 15_000;
const pageSize = 500;

/** Streams clicks as server-sent events. Each client reads the stored clicks at its own pace, so nothing is queued. */
@Injectable()
export class LiveClicks {
  /** The position of the newest click. It is cached so that all idle clients share one query. */
  private readonly headCache = new LRUCache<'head', number>({
    max: 1,
    ttl: pollMs,
    fetchMethod: () => this.reader.head(),
  });

  constructor(
    private readonly reader: ClickReader,
    private readonly responses: StreamingResponses,
    private readonly domains: Domains,
  ) {}

  async send(query: ClickQuery, caller: Principal, reply: FastifyReply): Promise<void> {
    const filter = filterOf(this.domains, caller, query);
    const lastSeen = validate(positionSchema, reply.request.headers['last-event-id'] || query.after, 'Last-Event-ID');
    // An id beyond the newest click comes from before a backup was restored.
    const start = Math.min(Number(lastSeen ?? Infinity), await this.reader.head());
    await this.responses.serve(reply, caller, { 'Content-Type': 'text/event-stream' }, (response) =>
      this.follow(response, start, filter).catch((error: unknown) => {
        if (!response.signal.aborted) throw error;
        return response.flushed;
      }),
    );
  }

  private async follow(response: StreamingResponse, start: number, filter: ClickFilter): Promise<never> {
    let position = start;
    let heartbeatAt = 0;
    while (true) {
      if (Date.now() >= heartbeatAt) {
        // An id without data fires no event, but lets a client that has had no click yet resume from here.
        await response.write(`retry: 1000\nid: ${position}\n\n`);
        heartbeatAt = Date.now() + heartbeatMs;
      }
      if (((await this.headCache.fetch('head')) ?? 0) > position) {
        const page = await this.reader.scan(position, pageSize, filter);
        await response.write(page.clicks.map((click) => this.formatEvent(click)).join(''));
        position = page.position;
        if (page.more) continue;
      }
      await sleep(pollMs, undefined, { signal: response.signal });
    }
  }

  private formatEvent(click: StoredClick): string {
    return `id: ${click.position}\ndata: ${JSON.stringify(listedClick(click, this.domains))}\n\n`;
  }
}
