import { once } from 'node:events';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { streamingLimits } from './limits';

const chunkBytes = 65_536;

/** A response that is written in chunks, no faster than the client reads them. */
export class StreamingResponse {
  private readonly abortController = new AbortController();
  readonly signal = this.abortController.signal;

  constructor(private readonly response: ServerResponse) {
    response.once('close', () => this.stop());
    if (response.destroyed) this.stop();
  }

  sendHeaders(headers: OutgoingHttpHeaders): void {
    // X-Accel-Buffering keeps nginx from buffering the response.
    const commonHeaders = {
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
      'X-Accel-Buffering': 'no',
    };
    this.response.writeHead(200, { ...commonHeaders, ...headers }).flushHeaders();
  }

  /** Rejects once the response has been stopped, which also happens when the client stalls for too long. */
  async write(text: string): Promise<void> {
    this.signal.throwIfAborted();
    const bytes = Buffer.from(text);
    for (let start = 0; start < bytes.length; start += chunkBytes) {
      this.signal.throwIfAborted();
      if (this.response.write(bytes.subarray(start, start + chunkBytes))) continue;
      const stall = setTimeout(() => this.stop(), streamingLimits.stalledReaderMs);
      await once(this.response, 'drain', { signal: this.signal }).finally(() => clearTimeout(stall));
    }
  }

  stop(): void {
    this.abortController.abort();
  }

  /** An incomplete response loses its connection, so that the client cannot mistake it for a complete one. */
  finish(complete: boolean): void {
    this.stop();
    const { response } = this;
    if (complete) return void response.end();
    // Some proxies speak HTTP/1.0, where a normal close marks the end of the body. Only a reset signals a failure.
    if (!response.chunkedEncoding && !response.destroyed) response.socket?.resetAndDestroy();
    response.destroy();
  }

  /** Whether everything written so far has been sent. */
  get flushed(): boolean {
    return this.response.writableLength === 0;
  }
}
