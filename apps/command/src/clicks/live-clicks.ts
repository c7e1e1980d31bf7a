import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type ClickFilter, ClickReader, type StoredClick } from '@waypost/click-store';
import type { FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import type { Principal } from '../base/auth/principal';
import { Domains } from '../base/hosts/domains';
import { validate } from '../base/http/schema.pipe';
import { type ClickChoice, filterOf, positionSchema } from './click-filters';
import { listedClick } from './listed-click';
import type { StreamingResponse } from '../streaming/streaming-response';
import { StreamingResponses } from '../streaming/streaming-responses';

const pollMs = 200;
const heartbeatMs = 15_000;
const pageSize = 500;

/** Server-sent events. Each reader follows the stored clicks at its own pace, so nothing is queued for any. */
@Injectable()
export class LiveClicks {
  /** Readers that wait share one query. */
  private readonly heads = new LRUCache<'head', number>({ max: 1, ttl: pollMs, fetchMethod: () => this.reader.head() });

  constructor(
    private readonly reader: ClickReader,
    private readonly outflows: StreamingResponses,
    private readonly domains: Domains,
  ) {}

  async send(choice: ClickChoice, caller: Principal, reply: FastifyReply): Promise<void> {
    const filter = filterOf(this.domains, caller, choice);
    const lastSeen = validate(positionSchema, reply.request.headers['last-event-id'] || choice.after, 'Last-Event-ID');
    // An id beyond the newest click comes from before a backup was restored.
    const start = Math.min(Number(lastSeen ?? Infinity), await this.reader.head());
    await this.outflows.serve(reply, caller, { 'Content-Type': 'text/event-stream' }, (outflow) =>
      this.follow(outflow, start, filter).catch((error: unknown) => {
        if (!outflow.ended.aborted) throw error;
        return outflow.flushed;
      }),
    );
  }

  private async follow(outflow: StreamingResponse, start: number, filter: ClickFilter): Promise<never> {
    let position = start;
    let heartbeatAt = 0;
    while (true) {
      if (Date.now() >= heartbeatAt) {
        // An id without data is no event, but a reader that comes back before its first click resumes from it.
        await outflow.write(`retry: 1000\nid: ${position}\n\n`);
        heartbeatAt = Date.now() + heartbeatMs;
      }
      if (((await this.heads.fetch('head')) ?? 0) > position) {
        const page = await this.reader.stride(position, pageSize, filter);
        await outflow.write(page.clicks.map((click) => this.eventOf(click)).join(''));
        position = page.position;
        if (page.more) continue;
      }
      await sleep(pollMs, undefined, { signal: outflow.ended });
    }
  }

  private eventOf(click: StoredClick): string {
    return `id: ${click.position}\ndata: ${JSON.stringify(listedClick(click, this.domains))}\n\n`;
  }
}
