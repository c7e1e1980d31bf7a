import { once } from 'node:events';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';

const stallMs = 10_000;
const pieceLength = 65_536;

/** An answer that is written bit by bit, and no faster than its reader takes it. */
export class StreamingResponse {
  private readonly ending = new AbortController();
  readonly ended = this.ending.signal;

  constructor(private readonly response: ServerResponse) {
    response.once('close', () => this.stop());
    if (response.destroyed) this.stop();
  }

  begin(headers: OutgoingHttpHeaders): void {
    // X-Accel-Buffering keeps nginx from holding the answer back.
    const always = { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff', 'X-Accel-Buffering': 'no' };
    this.response.writeHead(200, { ...always, ...headers }).flushHeaders();
  }

  /** Rejects once the answer has been stopped, as it is when the reader takes nothing for too long. */
  async write(text: string): Promise<void> {
    this.ended.throwIfAborted();
    const bytes = Buffer.from(text);
    for (let start = 0; start < bytes.length; start += pieceLength) {
      this.ended.throwIfAborted();
      if (this.response.write(bytes.subarray(start, start + pieceLength))) continue;
      const stall = setTimeout(() => this.stop(), stallMs);
      await once(this.response, 'drain', { signal: this.ended }).finally(() => clearTimeout(stall));
    }
  }

  stop(): void {
    this.ending.abort();
  }

  /** An answer that is not whole loses its connection, so that nobody takes it for whole. */
  finish(whole: boolean): void {
    this.stop();
    const { response } = this;
    if (whole) return void response.end();
    // HTTP/1.0, which proxies may speak, has no chunks: a connection that is merely closed would end a whole file.
    if (!response.chunkedEncoding && !response.destroyed) response.socket?.resetAndDestroy();
    response.destroy();
  }

  /** Whether the reader has taken everything so far. */
  get flushed(): boolean {
    return this.response.writableLength === 0;
  }
}
