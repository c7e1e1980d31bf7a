import { Connection } from './connection';
import { ApiError, type ResponseHeaders, UnexpectedResponseError } from './errors';
import type { Problem } from './generated/schema';
import { clientLimits } from './limits';
import type { ApiRequest } from './request';

export interface ApiResponse<Data> {
  data: Data;
  /** To a change, 202 means that it is stored but not live yet. */
  status: number;
  headers: ResponseHeaders;
}

/** Sends a request once, and reads the response as its operation says. */
export async function send(request: ApiRequest): Promise<ApiResponse<unknown>> {
  const connection = await openSuccessful(request);
  const { status, headers } = connection;
  const { returns } = request.operation;
  if (returns === 'file') return { data: streamOf(connection), status, headers };

  const data = await readJson(connection);
  const expected = returns === 'nothing' ? status === 202 || status === 204 : isObject(data);
  if (!expected || (returns === 'page' && !(isObject(data) && Array.isArray(data.items)))) {
    throw new UnexpectedResponseError(request.baseUrl, status, headers);
  }
  return { data, status, headers };
}

/** Returns a connection whose status is 2xx and whose body is unread. */
export async function openSuccessful(request: ApiRequest): Promise<Connection> {
  const connection = new Connection(request);
  await connection.open();
  const { status, headers } = connection;
  if (status >= 200 && status < 300) return connection;
  const body = await readJson(connection);
  throw isProblem(body)
    ? new ApiError({ ...body, status }, headers)
    : new UnexpectedResponseError(request.baseUrl, status, headers);
}

/** Returns undefined for a body that is not JSON, or is too long. */
async function readJson(connection: Connection): Promise<unknown> {
  const decoder = new TextDecoder();
  let text = '';
  let bytes = 0;
  for (let chunk; (chunk = await connection.read());) {
    bytes += chunk.length;
    if (bytes > clientLimits.maxJsonBytes) return connection.close();
    text += decoder.decode(chunk, { stream: true });
  }
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function streamOf(connection: Connection): ReadableStream<Uint8Array> {
  return new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = await connection.read();
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel: connection.close,
  });
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isProblem(body: unknown): body is Problem {
  return isObject(body) && typeof body.code === 'string' && typeof body.detail === 'string';
}
