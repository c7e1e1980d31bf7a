import { BatchLoader } from '@waypost/concurrency';
import { type Database, type Tables, textArray } from '@waypost/database';
import { foldEach, idOf, type Link, linkAggregate, streamOf } from '@waypost/domain';
import {
  type AppendOptions,
  type Claim,
  claimKey,
  claimOfKey,
  type EventStore,
  type StreamVersion,
} from '@waypost/event-store';
import { type Kysely, sql } from 'kysely';

interface Entry {
  claim: Claim;
  link?: Link;
  /** The holder in the log, which may be a link that has been purged. */
  stored?: StreamVersion;
  /** A link of this batch has taken the claim. */
  taken?: true;
  /** A decision depends on what the log says about the claim. */
  dependedOn?: true;
}

/**
 * Which link holds which claim, as one batch sees it: the log, overlaid with the earlier batches of a dry run and then
 * with the batch's own links. It lives only as long as its batch.
 */
export class ClaimCache {
  private readonly entries = new Map<string, Entry>();
  private readonly loader = new BatchLoader(async (keys) => {
    await this.load(keys.map(claimOfKey));
    return keys.map(() => undefined);
  });

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    /** The id of the import, if it is a dry run. */
    private readonly dryRunId?: string,
  ) {}

  async load(claims: Claim[]): Promise<void> {
    const missing = new Map<string, Entry>();
    for (const claim of claims) if (!this.entries.has(claimKey(claim))) missing.set(claimKey(claim), { claim });
    if (missing.size === 0) return;

    const held = await this.store.heldClaims([...missing.values()].map(({ claim }) => claim));
    const events = await this.store.readStreams(held.map(({ stream }) => stream));
    const versions = new Map(events.map(({ stream, version }) => [stream, version]));
    const links = foldEach(linkAggregate, events);
    for (const { stream, ...claim } of held) {
      const stored = { stream, version: versions.get(stream) ?? 0 };
      missing.set(claimKey(claim), { claim, link: links.get(idOf(stream)), stored });
    }
    for (const { claim, link } of await this.readDrafts([...missing.keys()])) {
      const entry = missing.get(claim);
      if (entry) entry.link = JSON.parse(link) as Link;
    }
    for (const [key, entry] of missing) if (!this.entries.has(key)) this.entries.set(key, entry);
  }

  /** A claim that was not loaded counts as free. If it is held after all, the batch's append is refused. */
  get(claim: Claim): Link | undefined {
    return this.entries.get(claimKey(claim))?.link;
  }

  /** Like `get`, and makes the answer a precondition of the batch's append. */
  dependOn(claim: Claim): Link | undefined {
    const entry = this.entries.get(claimKey(claim));
    if (entry) entry.dependedOn = true;
    return entry?.link;
  }

  /** Like `dependOn`, but loads the claim if it must. It is for following redirects, whose claims are not known ahead. */
  readonly holderOf = async (claim: Claim): Promise<Link | undefined> => {
    if (!this.entries.has(claimKey(claim))) await this.loader.load(claimKey(claim));
    return this.dependOn(claim);
  };

  take(claim: Claim, link: Link): void {
    const key = claimKey(claim);
    const entry = this.entries.get(key) ?? { claim };
    entry.link = link;
    entry.taken = true;
    this.entries.set(key, entry);
  }

  appendOptions(): Required<Omit<AppendOptions, 'secrets'>> {
    const options: ReturnType<ClaimCache['appendOptions']> = { claims: [], releases: [], unchanged: [], unclaimed: [] };
    for (const { claim, link, stored, taken, dependedOn } of this.entries.values()) {
      const { scope, name } = claim;
      if (taken && link) options.claims.push({ scope, name, stream: streamOf(linkAggregate, link.id) });
      if (taken && stored) options.releases.push({ scope, name, stream: stored.stream });
      if (dependedOn && stored) options.unchanged.push(stored);
      if (dependedOn && !stored && !taken) options.unclaimed.push(claim);
    }
    return options;
  }

  /** The later batches of a dry run must see this batch's links, and a whole file of them would not fit in memory. */
  async saveDrafts(transaction: Kysely<Tables>): Promise<void> {
    const taken = [...this.entries].filter(([, entry]) => entry.taken);
    if (taken.length === 0) return;
    await sql`
      insert into import_drafts select ${this.dryRunId}, * from unnest(
        ${taken.map(([key]) => key)}::text[],
        ${textArray(taken, ([, { link }]) => JSON.stringify(link))}
      ) on conflict (import_id, claim) do update set link = excluded.link`.execute(transaction);
  }

  private async readDrafts(keys: string[]): Promise<{ claim: string; link: string }[]> {
    if (this.dryRunId === undefined) return [];
    const { rows } = await sql<{ claim: string; link: string }>`
      select found.* from unnest(${keys}::text[]) wanted, lateral (
        select claim, link from import_drafts where import_id = ${this.dryRunId} and claim = wanted limit 1
      ) found`.execute(this.database);
    return rows;
  }
}
