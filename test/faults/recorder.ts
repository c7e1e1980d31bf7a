import type { Answer, Headers } from '../support/client';
import type { Command, Exemption, History, Visit } from './history';
import type { Deployment } from './deployment';

/** How long a redirect process waits for Redis to take a click. */
const clickDeadlineMs = 250;

let recorders = 0;

/** Sends requests, and records each answer. */
export class Recorder {
  readonly history: History = { commands: [], visits: [], exemptions: [], cached: [] };
  /** Begins every key and visit id, so that scenarios can share a platform. */
  readonly prefix = `s${++recorders}-`;
  private clock = 0;

  constructor(protected readonly deployment: Deployment) {}

  now(): number {
    return ++this.clock;
  }

  newKey(): string {
    return `${this.prefix}${this.now()}`;
  }

  newUrl(): string {
    return `https://example.com/${this.newKey()}`;
  }

  /** Records an exemption that lasts from now until the returned function is called. */
  exempt(exemption: Exemption): () => void {
    const span = { ...exemption, from: this.now(), to: Infinity };
    this.history.exemptions.push(span);
    return () => void (span.to = this.now());
  }

  /** Asking again for the same `url` repeats the idempotency key. */
  create(process: keyof Deployment['commands'], key: string, url = this.newUrl()): Promise<Command> {
    return this.command(process, key, url, 'POST', '/v1/links', { key, url }, { 'idempotency-key': url });
  }

  edit(process: keyof Deployment['commands'], { key, link }: Command): Promise<Command> {
    const url = this.newUrl();
    return this.command(process, key, url, 'PATCH', `/v1/links/${link!.id}`, { url });
  }

  async visit(process: keyof Deployment['redirects'], key: string): Promise<Visit> {
    const [id, began] = [this.newKey(), performance.now()];
    const visit: Visit = { id, process, key, from: this.now(), to: Infinity, status: undefined };
    this.history.visits.push(visit);
    const answer = await answerTo(this.deployment.redirects[process].visit(`/${key}?utm_content=${id}`));
    return Object.assign(visit, {
      to: this.now(),
      status: answer?.status,
      location: answer?.headers.location?.split('?')[0],
      retryAfter: answer?.headers['retry-after'],
      slow: answer !== undefined && performance.now() - began >= clickDeadlineMs - 1,
    });
  }

  visitAll(key: string): Promise<Visit[]> {
    return Promise.all([this.visit('redirect', key), this.visit('redirect-2', key)]);
  }

  private async command(
    process: keyof Deployment['commands'],
    key: string,
    url: string,
    ...request: [method: string, path: string, body: object, headers?: Headers]
  ): Promise<Command> {
    const from = this.now();
    const answer = await answerTo(this.deployment.commands[process].api(...request));
    const link = answer && answer.status < 300 ? { id: answer.json.id, version: answer.json.version } : undefined;
    const command = { process, key: key.toLowerCase(), url, from, to: this.now(), status: answer?.status, link };
    this.history.commands.push(command);
    return command;
  }
}

const answerTo = (request: Promise<Answer>) => request.catch(() => undefined);
