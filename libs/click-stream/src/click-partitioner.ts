import { randomInt } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { ClickBatch } from './click';
import { ClickStream } from './click-stream';

/** Appends to several streams round-robin. Each stream gets an equal share of the cap. */
export class ClickPartitioner {
  private readonly streams: ClickStream[];
  private readonly first: ClickStream;
  private index: number;

  constructor(redis: Redis, streams: number) {
    this.first = new ClickStream(redis);
    this.streams = Array.from({ length: streams }, (_, index) => new ClickStream(redis, index));
    this.index = randomInt(streams);
  }

  append(batch: ClickBatch, cap: number): Promise<boolean> {
    const { length } = this.streams;
    this.index = (this.index + 1) % length;
    return (this.streams[this.index] ?? this.first).append(batch, Math.ceil(cap / length));
  }

  countDropped(clicks: number): Promise<void> {
    return this.first.countDropped(clicks);
  }
}
