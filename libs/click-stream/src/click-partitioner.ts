import { randomInt } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { ClickBatch } from './click';
import { ClickStream } from './click-stream';

/** Appends to so many streams in turn, each of which has its share of the cap. */
export class ClickPartitioner {
  private readonly streams: ClickStream[];
  private readonly first: ClickStream;
  private turn: number;

  constructor(redis: Redis, streams: number) {
    this.first = new ClickStream(redis);
    this.streams = Array.from({ length: streams }, (_, index) => new ClickStream(redis, index));
    this.turn = randomInt(streams);
  }

  append(batch: ClickBatch, cap: number): Promise<boolean> {
    const { length } = this.streams;
    this.turn = (this.turn + 1) % length;
    return (this.streams[this.turn] ?? this.first).append(batch, Math.ceil(cap / length));
  }

  countDropped(clicks: number): Promise<void> {
    return this.first.countDropped(clicks);
  }
}
