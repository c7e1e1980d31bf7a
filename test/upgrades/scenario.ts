import type { Site } from '../jobs/site';
import type { Client } from '../support/client';
import type { RecordedRequest } from './fixture';

export const hosts = { main: 'go.example', shop: 'shop.example' };
export const url = 'https://example.com/';

/** Made-up data with every type of event, and the requests that read it back. A new feature adds a step. */
export class Scenario {
  readonly reads: RecordedRequest[] = [];
  readonly actions: RecordedRequest[] = [];

  /** `site` gets every request that the platform makes. */
  constructor(
    readonly client: Client,
    readonly site: Site,
  ) {}

  async send(method: string, path: string, body?: unknown): Promise<any> {
    const { status, json, text } = await this.client.api(method, `/v1/${path}`, body);
    if (status >= 300) throw new Error(`${method} ${path} was answered with ${status}: ${text}`);
    return json;
  }

  read(...paths: string[]): void {
    this.reads.push(...paths.map((path) => ({ path: `/v1/${path}` })));
  }

  visit(host: string, ...paths: string[]): void {
    this.actions.push(...paths.map((path) => ({ host, path })));
  }

  async link(key: string | undefined, fields = {}): Promise<string> {
    const link = await this.send('POST', 'links', { key, url: `${url}${key ?? ''}`, ...fields });
    this.read(`links/${link.id}`, `links/${link.id}/history`);
    this.visit(link.domain, new URL(link.shortUrl).pathname);
    return `links/${link.id}`;
  }
}
