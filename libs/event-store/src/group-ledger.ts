import type { Tables } from '@waypost/database';
import { sql, type Transaction } from 'kysely';
import {
  DuplicateRequest,
  type Append,
  ClaimTaken,
  type HeldClaim,
  claimKey,
  type IdempotencyRecord,
  ConcurrencyConflict,
} from './append';

interface Stored {
  versions: Record<string, number> | null;
  claims: HeldClaim[] | null;
  receipts: IdempotencyRecord[] | null;
}

/**
 * The part of the store that a group of appends touches, read while the counter row is locked. Each append is judged
 * against it and the appends admitted before, so a refused one never reaches the database to fail its neighbours.
 */
export class GroupLedger {
  private readonly versions: Map<string, number>;
  private readonly receipts: Map<string, IdempotencyRecord>;
  private readonly storedClaims: Map<string, HeldClaim>;
  private readonly claims: Map<string, HeldClaim>;

  private constructor(stored: Stored | undefined) {
    this.versions = new Map(Object.entries(stored?.versions ?? {}));
    this.receipts = new Map(stored?.receipts?.map((receipt) => [receipt.key, receipt]));
    this.storedClaims = new Map(stored?.claims?.map((claim) => [claimKey(claim), claim]));
    this.claims = new Map(this.storedClaims);
  }

  static async read(transaction: Transaction<Tables>, group: Append[]): Promise<GroupLedger> {
    const streams = group.flatMap(({ stream, unchanged = [] }) => [stream, ...unchanged.map((other) => other.stream)]);
    const claims = group.flatMap(({ claims = [], releases = [], unclaimed = [] }) => [
      ...claims,
      ...releases,
      ...unclaimed,
    ]);
    const named = claims.filter((claim) => claim.name !== undefined);
    const scopes = claims.filter((claim) => claim.name === undefined).map((claim) => claim.scope);
    const keys = group.flatMap((append) => append.receipt?.key ?? []);
    const { rows } = await sql<Stored>`
      select
        (select json_object_agg(s, coalesce((select max(version) from events where stream = s), 0))
          from unnest(${[...new Set(streams)]}::text[]) s) as versions,
        (select json_agg(held) from (
          select c.* from unnest(${named.map((c) => c.scope)}::text[], ${named.map((c) => c.name)}::text[]) w (scope, name),
            lateral (select * from claims where scope = w.scope and name = w.name limit 1) c
          union all
          select c.* from unnest(${scopes}::text[]) s, lateral (select * from claims where scope = s limit 2) c
        ) held) as claims,
        (select json_agg(r) from receipts r where key = any(${keys}::text[])) as receipts`.execute(transaction);
    return new GroupLedger(rows[0]);
  }

  /** Takes the append in, or gives the reason why not. */
  admit(append: Append): Error | undefined {
    const refusal = this.refusalOf(append);
    if (refusal) return refusal;
    const { stream, receipt } = append;
    const version = append.expectedVersion + append.events.length;
    this.versions.set(stream, version);
    for (const label of this.released(append)) this.claims.delete(label);
    for (const claim of append.claims ?? []) this.claims.set(claimKey(claim), { stream, ...claim });
    if (receipt) this.receipts.set(receipt.key, { ...receipt, stream, version });
    return undefined;
  }

  /** The stored claims that no longer stand. */
  get droppedClaims(): HeldClaim[] {
    return [...this.storedClaims].flatMap(([label, claim]) =>
      this.claims.get(label)?.stream === claim.stream ? [] : claim,
    );
  }

  get newClaims(): HeldClaim[] {
    return [...this.claims].flatMap(([label, claim]) =>
      this.storedClaims.get(label)?.stream === claim.stream ? [] : claim,
    );
  }

  private refusalOf(append: Append): Error | undefined {
    const { stream, expectedVersion, unchanged = [], unclaimed = [], claims = [] } = append;
    const receipt = append.receipt && this.receipts.get(append.receipt.key);
    if (receipt) return new DuplicateRequest(receipt);

    const released = this.released(append);
    const taken = claims.find((claim) => {
      const holder = this.claims.get(claimKey(claim))?.stream ?? stream;
      return holder !== stream && !released.includes(claimKey(claim));
    });
    const moved = [{ stream, version: expectedVersion }, ...unchanged].find(
      (read) => this.versions.get(read.stream) !== read.version,
    );
    if (moved) return new ConcurrencyConflict(`${moved.stream} is no longer at version ${moved.version}`);
    if (taken) return taken.stream ? new ConcurrencyConflict(`${taken.name} has changed hands`) : new ClaimTaken(taken);
    const filled = unclaimed.find(({ scope, name }) =>
      name === undefined
        ? [...this.claims].some(([label, claim]) => claim.scope === scope && !released.includes(label))
        : this.claims.has(claimKey({ scope, name })),
    );
    return filled && new ConcurrencyConflict(`A claim was made in ${filled.scope}`);
  }

  private released({ releases = [] }: Append): string[] {
    return releases.filter((claim) => this.claims.get(claimKey(claim))?.stream === claim.stream).map(claimKey);
  }
}
