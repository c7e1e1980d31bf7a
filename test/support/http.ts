import { type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import { buffer } from 'node:stream/consumers';

const timeoutMs = 30_000;

/** A header set to `undefined` is left out. */
export type Headers = Record<string, string | string[] | undefined>;

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
  text: string;
  json: any;
}

/** Sends one request to loopback, on a connection of its own. The path is sent as given, and no redirect is followed. */
export async function send(
  port: number,
  method: string,
  path: string,
  headers: Headers,
  body?: Buffer | string,
): Promise<Answer> {
  // Node sets no Content-Length by itself for a GET or DELETE, whose body would then be read as the next request.
  const length = body === undefined ? undefined : String(Buffer.byteLength(body));
  const named = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value] as const);
  const all = new Map(named);
  if (!all.has('content-length') && !all.has('transfer-encoding')) all.set('content-length', length);
  const given = Object.fromEntries([...all].filter(([, value]) => value !== undefined));

  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const outgoing = request(
      { host: '127.0.0.1', port, method, path, headers: given, agent: false, maxHeaderSize: 256 * 1024 },
      resolve,
    );
    outgoing.setTimeout(timeoutMs, () => outgoing.destroy(new Error(`${method} ${path} got no answer`)));
    outgoing.on('error', reject).end(body);
  });
  return read(response);
}

async function read(response: IncomingMessage): Promise<Answer> {
  const body = await buffer(response);
  const text = body.toString();
  const isJson = text !== '' && /^application\/([\w.-]+\+)?json\b/.test(response.headers['content-type'] ?? '');
  const json = isJson ? JSON.parse(text) : undefined;
  return { status: response.statusCode!, headers: response.headers, body, text, json };
}
