import type { OutgoingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { DomainError, type Principal, sameValue } from '@waypost/domain';
import { LogLine, messageOf } from '@waypost/logging';
import type { FastifyReply } from 'fastify';
import { Authenticator } from '../access/authenticator';
import { streamingLimits } from './limits';
import { StreamingResponse } from './streaming-response';

const { openPerProcess, openPerCaller } = streamingLimits;
const recheckMs = 1000;

/** Limits the number of open streaming responses, and stops each at shutdown or when its caller loses access. */
@Injectable()
export class StreamingResponses implements OnModuleDestroy {
  private readonly logger = new Logger('Clicks');
  private readonly open = new Map<StreamingResponse, Principal>();
  private closing = false;

  constructor(private readonly authenticator: Authenticator) {}

  /** `produce` writes the body, and returns whether it is complete. */
  async serve(
    reply: FastifyReply,
    caller: Principal,
    headers: OutgoingHttpHeaders,
    produce: (response: StreamingResponse) => Promise<boolean>,
  ): Promise<void> {
    this.requireRoom(caller);
    const response = new StreamingResponse(reply.hijack().raw);
    this.open.set(response, caller);
    let complete = reply.request.method === 'HEAD';
    try {
      // A connection that is kept alive would hold up a shutdown.
      response.sendHeaders({ ...headers, Connection: 'close' });
      this.watchAccess(response, reply, caller).catch(() => response.stop());
      complete ||= await produce(response);
    } catch (error) {
      const msg = `A streamed answer was cut short: ${messageOf(error)}`;
      if (!response.signal.aborted) this.logger.warn(new LogLine({ msg, requestId: reply.request.id }));
    } finally {
      this.open.delete(response);
      response.finish(complete);
    }
  }

  onModuleDestroy(): void {
    this.closing = true;
    for (const response of this.open.keys()) response.stop();
  }

  private requireRoom(caller: Principal): void {
    if (this.closing) throw new DomainError('unavailable', 'This process is stopping.', { retryAfter: 2 });
    const callerCount = [...this.open.values()].filter(({ id }) => id === caller.id).length;
    if (callerCount < openPerCaller && this.open.size < openPerProcess) return;
    const detail = `At most ${openPerProcess} streams and exports may be open, ${openPerCaller} for each caller. Close one.`;
    throw new DomainError('rate-limited', detail, { retryAfter: 5 });
  }

  /** Rejects as soon as the caller can no longer be authenticated, or the domains it may use have changed. */
  private async watchAccess(response: StreamingResponse, { request }: FastifyReply, caller: Principal): Promise<never> {
    while (true) {
      await sleep(recheckMs, undefined, { signal: response.signal });
      const { domains } = await this.authenticator.authenticate(request);
      if (!sameValue(domains, caller.domains)) throw new Error('The key has changed');
    }
  }
}
