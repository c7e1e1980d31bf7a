import { desktop } from './agents';
import { eventually } from './eventually';
import { type Answer, type Headers, send } from './http';
import { checkAgainstOpenApi, openApi } from './openapi-check';

export type { Answer, Headers };

export interface Target {
  apiPort: number;
  visitorPort: number;
  key: string;
  /** Reads the platform's progress when `key` may not. `as` sets it. */
  adminKey?: string;
  /** The domain that is visited and that new links go to. The default domain if unset. */
  host?: string;
}

/** An admin and a visitor of one platform. */
export class Client {
  constructor(readonly target: Target) {}

  as(key: string): Client {
    return new Client({ adminKey: this.target.key, ...this.target, key });
  }

  on(host: string): Client {
    return new Client({ ...this.target, host });
  }

  /**
   * Returns the answer as it came, and checks it against the OpenAPI document. A Buffer is sent as it is, with no
   * content type unless one is given. Any other body is sent as JSON.
   */
  api(method: string, path: string, body?: unknown, headers: Headers = {}): Promise<Answer> {
    const authorization = `Bearer ${this.target.key}`;
    if (body === undefined || Buffer.isBuffer(body))
      return this.sendToApi(method, path, { authorization, ...headers }, body);
    const withType = { authorization, 'content-type': 'application/json', ...headers };
    return this.sendToApi(method, path, withType, JSON.stringify(body));
  }

  /**
   * Returns the body, or throws on another status. A busy machine may answer a command with 202 (stored, but not live
   * yet) in place of its usual status, and then this waits until it is live. A test of that difference uses `api`.
   */
  async expect(status: number, method: string, path: string, body?: unknown, headers?: Headers): Promise<any> {
    const answer = await this.api(method, path, body, headers);
    if (answer.status === status) return answer.json;
    if (answer.status !== 202 || !openApi().declares(method, path, status)) {
      throw new Error(`Expected ${status} from ${method} ${path}, got ${answer.status}: ${answer.text.slice(0, 2000)}`);
    }
    await this.untilLive();
    return answer.json;
  }

  /** Waits until everything that is stored now shows in the routes and in the link list. */
  async untilLive(timeoutMs = 60_000): Promise<void> {
    const authorization = `Bearer ${this.target.adminKey ?? this.target.key}`;
    let stored: number | undefined;
    await eventually(async () => {
      const { status, json, text } = await this.sendToApi('GET', '/v1/system', { authorization });
      stored ??= json?.position;
      if (status === 200 && json.routes.position >= stored! && json.linkList.position >= stored!) return;
      throw new Error(`What is stored is not live yet. GET /v1/system says: ${text}`);
    }, timeoutMs);
  }

  get(path: string): Promise<any> {
    return this.expect(200, 'GET', path);
  }

  link(fields: Record<string, unknown>): Promise<any> {
    return this.expect(201, 'POST', '/v1/links', { domain: this.target.host, ...fields });
  }

  visit(path: string, headers: Headers = {}, method = 'GET', body?: Buffer | string): Promise<Answer> {
    const { visitorPort, host = `localhost:${visitorPort}` } = this.target;
    return send(visitorPort, method, path, { host, 'user-agent': desktop, ...headers }, body);
  }

  /** Visits until the status holds, and the location if one is given. Every try may count as a click. */
  expectVisit(path: string, status: number, location?: string, headers?: Headers): Promise<Answer> {
    return eventually(async () => {
      const answer = await this.visit(path, headers);
      if (answer.status === status && (location === undefined || answer.headers.location === location)) return answer;
      const got = `${answer.status} ${answer.headers.location ?? ''}`;
      throw new Error(`Expected ${status} ${location ?? ''} from a visit to ${path}, got ${got}`);
    });
  }

  private async sendToApi(method: string, path: string, headers: Headers, body?: Buffer | string): Promise<Answer> {
    const answer = await send(this.target.apiPort, method, path, headers, body);
    checkAgainstOpenApi(method, path, answer);
    return answer;
  }
}
