import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { type Domain, foldKey, keyWithSuffix, DomainError } from '@waypost/domain';
import { EventStore, randomBase36 } from '@waypost/event-store';
import { sql } from 'kysely';
import { keyScope } from '../base/claims/key-claims';

const lookAhead = 1000;

export function randomKey(): string {
  return randomBase36(7);
}

function countedKey(style: Domain['settings']['keyStyle'], count: number): string {
  return style === 'numeric' ? `s/${count}` : count.toString(36);
}

/** Proposes keys. None is anyone's until the append that claims it has been stored. */
@Injectable()
export class KeySource {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
  ) {}

  /** `afterCollision` makes a counter skip the whole run of taken keys that it has met, not just one. */
  async generate({ name, settings: { keyStyle } }: Domain, afterCollision: boolean): Promise<string> {
    if (keyStyle === 'random') return randomKey();
    const keyOf = (count: number): string => countedKey(keyStyle, count);
    const count = await this.take(name, 1);
    const free = afterCollision ? await this.firstFree(name, count, keyOf) : count;
    return keyOf(free === count ? count : await this.take(name, free));
  }

  /** Some may be taken. A counter leaps over a run of those first. */
  async generateMany({ name, settings: { keyStyle } }: Domain, amount: number): Promise<string[]> {
    if (keyStyle === 'random') return Array.from({ length: amount }, randomKey);
    const keyOf = (count: number): string => countedKey(keyStyle, count);
    const taken = await this.take(name, amount, amount);
    const free = await this.firstFree(name, taken - amount + 1, keyOf);
    const last = free <= taken ? taken : await this.take(name, free + amount - 1, amount);
    return Array.from({ length: amount }, (_, index) => keyOf(last - amount + 1 + index));
  }

  /** The refusal of a taken key, with one that is free. */
  async taken(domain: string, key: string): Promise<DomainError> {
    const numbered = Array.from({ length: 20 }, (_, index) => keyWithSuffix(key, String(index + 2)));
    const held = await this.store.holders(keyScope(domain), numbered.map(foldKey));
    const suggestion = numbered.find((other) => !held.has(foldKey(other))) ?? keyWithSuffix(key, randomKey());
    const detail = `key: "${key}" is taken, perhaps in another case or by a link in the trash. "${suggestion}" is free.`;
    return new DomainError('key-taken', detail, { field: 'key', suggestion });
  }

  /** The last of the next counts, which is `atLeast` or more. Nobody else is given them. */
  private async take(domain: string, atLeast: number, amount = 1): Promise<number> {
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
