import { randomUUID } from 'node:crypto';
import { type ClickBatch, ClickStream, encodeBatch, type RawClick } from '@waypost/click-stream';
import { desktop } from '../support/agents';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';

/** A click as the redirect app would record it, but at any time. */
export function madeClick(linkId: string, at: string | number, fields: Partial<RawClick> = {}): RawClick {
  const usual = { domain: 'default', destination: 'https://example.com/', address: '192.0.2.1', userAgent: desktop };
  return { at: new Date(at).getTime(), linkId, ...usual, ...fields };
}

export function batchOf(clicks: RawClick[]): ClickBatch {
  return encodeBatch(randomUUID(), clicks);
}

export async function append(platform: Pick<Platform, 'redis'>, ...batches: ClickBatch[]): Promise<void> {
  const stream = new ClickStream(platform.redis);
  await Promise.all(batches.map((batch) => stream.append(batch, 1e9)));
}

export function drained(platform: Platform, ms = 90_000): Promise<void> {
  return eventually(async () => {
    if ((await new ClickStream(platform.redis).oldest(1)).length > 0) throw new Error('Clicks are still waiting');
  }, ms);
}

/** Adds the clicks to the stream, and waits until they are counted. */
export async function feed(platform: Platform, clicks: RawClick[]): Promise<void> {
  await append(platform, batchOf(clicks));
  await drained(platform);
}
