import type { ServerResponse } from 'node:http';
import { Logger } from '@nestjs/common';
import { LogLine, REQUEST_ID_HEADER, requestIdFor } from '@waypost/logging';

const intervalMs = 10_000;

/** Logs at most one line every ten seconds, for faults that every request may run into. */
export class RateLimitedLogger {
  private readonly logger: Logger;
  private lastAt = 0;

  constructor(context: string) {
    this.logger = new Logger(context);
  }

  /** The response gets the same request id as the log line, so that one can be found from the other. */
  warn(message: string, response?: ServerResponse): void {
    const requestId = response && requestIdFor(response.req.headers);
    if (requestId && !response.headersSent) response.setHeader(REQUEST_ID_HEADER, requestId);
    if (Date.now() - this.lastAt < intervalMs) return;
    this.lastAt = Date.now();
    this.logger.warn(new LogLine({ msg: message, requestId }));
  }
}
