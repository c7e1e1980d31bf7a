import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Client, Headers } from '../support/client';
import { projectRoot } from '../support/scratch';
import type { RedisData } from './redis-data';

/** Each release has a folder here, which is never changed: `backup.gz` and the parts below, as gzipped JSON. */
export const fixtures = join(projectRoot, 'test', 'upgrades', 'fixtures');

/** A request, as the admin or with another key, or as a visitor of a host. */
export interface RecordedRequest {
  path: string;
  method?: string;
  body?: any;
  headers?: Headers;
  key?: string;
  host?: string;
  /** Only these fields of the answer are compared, because the others differ each time. */
  only?: string[];
}

interface Parts {
  openapi: any;
  redis: RedisData;
  recorded: {
    /** They change nothing. */
    reads: { question: RecordedRequest; answer: object }[];
    /** Sent once each, in this order, after the reads. */
    actions: { question: RecordedRequest; answer: object }[];
    /** A paused webhook, with a pending delivery for each of the link keys in `owed`. */
    webhook: { id: string; secret: string; owed: string[] };
  };
}

/** The clicks of a fixture grow older than the default retention. */
export const fixtureSettings = {
  WAYPOST_BASE_URL: 'http://go.example',
  WAYPOST_CLICK_RETENTION_DAYS: '36500',
  WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32',
};

export function fixtureNames(): string[] {
  return readdirSync(fixtures).sort();
}

export function readPart<Part extends keyof Parts>(name: string, part: Part): Parts[Part] {
  return JSON.parse(gunzipSync(readFileSync(join(fixtures, name, `${part}.json.gz`))).toString());
}

export function writePart<Part extends keyof Parts>(folder: string, part: Part, value: Parts[Part]): void {
  writeFileSync(join(folder, `${part}.json.gz`), gzipSync(JSON.stringify(value, undefined, 1)));
}

/** Sends a request, and returns the parts of its answer that must stay the same between releases. */
export async function ask(client: Client, question: RecordedRequest): Promise<object> {
  const { path, method = 'GET', body, headers, key = client.target.key, host } = question;
  if (host === undefined) {
    const { status, text, json } = await client.as(key).api(method, path, body, headers);
    // An error may be reworded, and a 202 is a 201 that was slow.
    const only = status >= 400 ? ['code'] : question.only;
    if (only) return { status: status === 202 ? 201 : status, body: only.map((name) => json[name]) };
    // A visitor's hash depends on a salt that no backup holds.
    return { status, body: JSON.parse(text, (name, value) => (name === 'visitor' ? undefined : value)) };
  }
  const answer = await client.on(host).visit(path, headers, method, body);
  return { status: answer.status, location: answer.headers.location ?? null, marks: answer.text.match(/MARK\w+/g) };
}
