import type { OutgoingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { LogLine, messageOf } from '@waypost/logging';
import { DomainError, sameValue } from '@waypost/domain';
import type { FastifyReply } from 'fastify';
import { Authenticator } from '../access/authenticator';
import type { Principal } from '../base/auth/principal';
import { StreamingResponse } from './streaming-response';

const most = { inAll: 200, ofOneCaller: 50 };
const recheckMs = 1000;

/** The streamed answers of this process. Their number is bounded, and none outlives the process or its caller's key. */
@Injectable()
export class StreamingResponses implements OnModuleDestroy {
  private readonly logger = new Logger('Clicks');
  private readonly open = new Map<StreamingResponse, Principal>();
  private closing = false;

  constructor(private readonly authenticator: Authenticator) {}

  /** `produce` gives whether the answer is whole. */
  async serve(
    reply: FastifyReply,
    caller: Principal,
    headers: OutgoingHttpHeaders,
    produce: (outflow: StreamingResponse) => Promise<boolean>,
  ): Promise<void> {
    this.requireRoom(caller);
    const outflow = new StreamingResponse(reply.hijack().raw);
    this.open.set(outflow, caller);
    let whole = reply.request.method === 'HEAD';
    try {
      // A connection that is kept alive would hold up a shutdown.
      outflow.begin({ ...headers, Connection: 'close' });
      this.watchAccess(outflow, reply, caller).catch(() => outflow.stop());
      whole ||= await produce(outflow);
    } catch (error) {
      const msg = `A streamed answer was cut short: ${messageOf(error)}`;
      if (!outflow.ended.aborted) this.logger.warn(new LogLine({ msg, requestId: reply.request.id }));
    } finally {
      this.open.delete(outflow);
      outflow.finish(whole);
    }
  }

  onModuleDestroy(): void {
    this.closing = true;
    for (const outflow of this.open.keys()) outflow.stop();
  }

  private requireRoom(caller: Principal): void {
    if (this.closing) throw new DomainError('unavailable', 'This process is stopping.', { retryAfter: 2 });
    const own = [...this.open.values()].filter(({ id }) => id === caller.id).length;
    if (own < most.ofOneCaller && this.open.size < most.inAll) return;
    const detail = `At most ${most.inAll} streams and exports may be open, ${most.ofOneCaller} for each caller. Close one.`;
    throw new DomainError('rate-limited', detail, { retryAfter: 5 });
  }

  /** Rejects as soon as the caller is no longer known, or reaches other domains than the answer was begun with. */
  private async watchAccess(outflow: StreamingResponse, { request }: FastifyReply, caller: Principal): Promise<never> {
    while (true) {
      await sleep(recheckMs, undefined, { signal: outflow.ended });
      const { domains } = await this.authenticator.identify(request);
      if (!sameValue(domains, caller.domains)) throw new Error('The key has changed');
    }
  }
}
