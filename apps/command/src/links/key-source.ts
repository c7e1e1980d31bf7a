import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import {
  alternativeKeys,
  counterKey,
  type Domain,
  type DomainError,
  foldKey,
  keyTakenError,
  keyWithSuffix,
} from '@waypost/domain';
import { EventStore, randomBase36 } from '@waypost/event-store';
import { sql } from 'kysely';
import { keyScope } from '../base/claims/key-claims';

const lookAhead = 1000;

export function randomKey(): string {
  return randomBase36(7);
}

/** Generates candidate keys. A key belongs to a link only once the append that claims it has been stored. */
@Injectable()
export class KeySource {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
  ) {}

  /** With `afterCollision`, a counter skips all consecutive taken keys instead of only one. */
  async generate({ name, settings: { keyStyle } }: Domain, afterCollision: boolean): Promise<string> {
    if (keyStyle === 'random') return randomKey();
    const keyOf = (count: number): string => counterKey(keyStyle, count);
    const count = await this.advanceCounter(name, 1);
    const free = afterCollision ? await this.firstFree(name, count, keyOf) : count;
    return keyOf(free === count ? count : await this.advanceCounter(name, free));
  }

  /** Some of the keys may be taken. If all of them would be, a counter first skips ahead to a free key. */
  async generateMany({ name, settings: { keyStyle } }: Domain, amount: number): Promise<string[]> {
    if (keyStyle === 'random') return Array.from({ length: amount }, randomKey);
    const keyOf = (count: number): string => counterKey(keyStyle, count);
    const reserved = await this.advanceCounter(name, amount, amount);
    const free = await this.firstFree(name, reserved - amount + 1, keyOf);
    const last = free <= reserved ? reserved : await this.advanceCounter(name, free + amount - 1, amount);
    return Array.from({ length: amount }, (_, index) => keyOf(last - amount + 1 + index));
  }

  /** Returns the error for a taken key, which suggests a free one. */
  async takenError(domain: string, key: string): Promise<DomainError> {
    const alternatives = alternativeKeys(key);
    const held = await this.store.holders(keyScope(domain), alternatives.map(foldKey));
    const free = alternatives.find((other) => !held.has(foldKey(other)));
    return keyTakenError(key, free ?? keyWithSuffix(key, randomKey()));
  }

  /** Reserves `amount` counter values for this caller alone, and returns the last, which is `atLeast` or more. */
  private async advanceCounter(domain: string, atLeast: number, amount = 1): Promise<number> {
    const { value } = await this.database
      .insertInto('key_counters')
      .values({ domain, value: atLeast })
      .onConflict((row) =>
        row.column('domain').doUpdateSet({ value: sql`greatest(key_counters.value + ${amount}, excluded.value)` }),
      )
      .returning('value')
      .executeTakeFirstOrThrow();
    return value;
  }

  private async firstFree(domain: string, from: number, keyOf: (count: number) => string): Promise<number> {
    for (let start = from; ; start += lookAhead) {
      const keys = Array.from({ length: lookAhead }, (_, index) => keyOf(start + index));
      const held = await this.store.holders(keyScope(domain), keys);
      const index = keys.findIndex((key) => !held.has(key));
      if (index >= 0) return start + index;
    }
  }
}
