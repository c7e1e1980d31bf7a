import { desktop } from './agents';
import { eventually } from './eventually';
import { type Answer, type Headers, send } from './http';

export type { Answer, Headers };

export interface Target {
  apiPort: number;
  visitorPort: number;
  key: string;
  /** The domain that is visited and that new links go to. The default domain if unset. */
  host?: string;
}

/** An admin and a visitor of one platform. */
export class Client {
  constructor(readonly target: Target) {}

  as(key: string): Client {
    return new Client({ ...this.target, key });
  }

  on(host: string): Client {
    return new Client({ ...this.target, host });
  }

  /** A Buffer is sent as it is, with no content type unless one is given; any other body as JSON. */
  api(method: string, path: string, body?: unknown, headers: Headers = {}): Promise<Answer> {
    const authorization = `Bearer ${this.target.key}`;
    if (body === undefined || Buffer.isBuffer(body)) {
      return send(this.target.apiPort, method, path, { authorization, ...headers }, body);
    }
    const withType = { authorization, 'content-type': 'application/json', ...headers };
    return send(this.target.apiPort, method, path, withType, JSON.stringify(body));
  }

  async expect(status: number, method: string, path: string, body?: unknown, headers?: Headers): Promise<any> {
    const answer = await this.api(method, path, body, headers);
    if (answer.status !== status) {
      throw new Error(`Expected ${status} from ${method} ${path}, got ${answer.status}: ${answer.text.slice(0, 2000)}`);
    }
    return answer.json;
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
}
