import { ConnectionError, type ResponseHeaders, TimeoutError } from './errors';
import { type ApiRequest, isStream } from './request';

/** One attempt at a request. Its waits are bounded by the timeout, and its failures are {@link ConnectionError}s. */
export class Connection {
  status = 0;
  readonly headers: ResponseHeaders = {};
  private reader?: ReadableStreamDefaultReader<Uint8Array>;
  private readonly controller = new AbortController();

  constructor(private readonly request: ApiRequest) {}

  /** Resolves once the response's headers have arrived. */
  async open(): Promise<void> {
    const { url, operation, headers, body, signal, fetch, baseUrl } = this.request;
    signal?.throwIfAborted();
    signal?.addEventListener('abort', this.close);
    const response = await this.wait(`No answer from Waypost at ${baseUrl}`, () =>
      fetch(url, {
        method: operation.method,
        headers,
        body,
        signal: this.controller.signal,
        // A redirect is never followed, so the key goes nowhere else.
        redirect: 'manual',
        // With any other settings, fetch keeps a copy of a whole stream in memory in case it must be sent again.
        ...(isStream(body) && { duplex: 'half', redirect: 'error', window: null }),
      }),
    );
    this.status = response.status;
    response.headers.forEach((value, name) => (this.headers[name.toLowerCase()] = value));
    this.reader = response.body?.getReader();
  }

  /** Returns the next chunk of the body, or undefined at its end. */
  async read(): Promise<Uint8Array | undefined> {
    const failure = `The answer from ${this.request.baseUrl} broke off`;
    const chunk = (await this.wait(failure, async () => this.reader?.read()))?.value;
    if (!chunk) this.close();
    return chunk;
  }

  /** Also stops an upload that the server has refused before its end. */
  readonly close = (): void => {
    this.request.signal?.removeEventListener('abort', this.close);
    this.controller.abort();
  };

  private async wait<T>(failure: string, step: () => Promise<T>): Promise<T> {
    const { timeoutMs, signal } = this.request;
    let timeout: TimeoutError | undefined;
    const expire = (): void => {
      timeout = new TimeoutError(`${failure} (silent for ${timeoutMs / 1000} s)`);
      this.close();
    };
    // A longer delay overflows, and the timer would fire at once.
    const timer = timeoutMs > 0 && timeoutMs < 2 ** 31 ? setTimeout(expire, timeoutMs) : undefined;
    try {
      return await step();
    } catch (cause) {
      this.close();
      signal?.throwIfAborted();
      throw timeout ?? new ConnectionError(`${failure} (${describe(cause)})`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Node's fetch says only "fetch failed", and keeps the system's error code in the cause. */
function describe(error: unknown): string {
  const { cause, code, message } = Object(error) as { cause?: unknown; code?: unknown; message?: unknown };
  if (typeof code === 'string') return code;
  return cause ? describe(cause) : String(message ?? error);
}
