import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Database, textArray, type Tables } from '@waypost/database';
import { foldEach, idOf, type Link, linkAggregate, streamOf } from '@waypost/domain';
import { type Bulk, type Claim, type EventStore, claimKey } from '@waypost/event-store';
import { type Kysely, sql } from 'kysely';

interface Holding {
  claim: Claim;
  link?: Link;
  /** The holder in the log, which may be a link that has been purged. */
  logged?: { stream: string; version: number };
  /** By a link of this batch. */
  taken?: true;
  /** A decision rests on what the log says of it. */
  relied?: true;
}

/**
 * Which link holds which claim, as one batch sees it: the log, then the earlier batches of a dry run, then the batch's
 * own links. It reads for many rows at once.
 */
export class Holdings {
  private readonly holdings = new Map<string, Holding>();
  private asked: { claims: Claim[]; loaded: Promise<void> } | undefined;

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    /** The id of the import, if it is a dry run. */
    private readonly dryRun?: string,
  ) {}

  async load(claims: Claim[]): Promise<void> {
    const wanted = new Map<string, Holding>();
    for (const claim of claims) if (!this.holdings.has(claimKey(claim))) wanted.set(claimKey(claim), { claim });
    if (wanted.size === 0) return;

    const held = await this.store.heldClaims([...wanted.values()].map(({ claim }) => claim));
    const events = await this.store.readStreams(held.map(({ stream }) => stream));
    const versions = new Map(events.map(({ stream, version }) => [stream, version]));
    const links = foldEach(linkAggregate, events);
    for (const { stream, ...claim } of held) {
      const logged = { stream, version: versions.get(stream) ?? 0 };
      wanted.set(claimKey(claim), { claim, link: links.get(idOf(stream)), logged });
    }
    for (const { claim, link } of await this.drafts([...wanted.keys()])) {
      const holding = wanted.get(claim);
      if (holding) holding.link = JSON.parse(link) as Link;
    }
    for (const [label, holding] of wanted) if (!this.holdings.has(label)) this.holdings.set(label, holding);
  }

  /** A claim that was not loaded counts as free. Should it be held after all, the batch is refused. */
  get(claim: Claim): Link | undefined {
    return this.holdings.get(claimKey(claim))?.link;
  }

  /** The batch is stored only if the claim's holder in the log, or its lack of one, has not changed. */
  relyOn(claim: Claim): Link | undefined {
    const holding = this.holdings.get(claimKey(claim));
    if (holding) holding.relied = true;
    return holding?.link;
  }

  /** For following redirects. The claims that are asked for in one turn of the event loop are read together. */
  readonly holderOf = async (claim: Claim): Promise<Link | undefined> => {
    if (!this.holdings.has(claimKey(claim))) {
      const claims = this.asked?.claims ?? [];
      claims.push(claim);
      this.asked ??= {
        claims,
        loaded: nextTurn().then(() => {
          this.asked = undefined;
          return this.load(claims);
        }),
      };
      await this.asked.loaded;
    }
    return this.relyOn(claim);
  };

  take(claim: Claim, link: Link): void {
    const label = claimKey(claim);
    const holding = this.holdings.get(label) ?? { claim };
    holding.link = link;
    holding.taken = true;
    this.holdings.set(label, holding);
  }

  get companions(): Required<Omit<Bulk, 'actor' | 'streams'>> {
    const all: Holdings['companions'] = { claims: [], releases: [], unchanged: [], unclaimed: [] };
    for (const { claim, link, logged, taken, relied } of this.holdings.values()) {
      const { scope, name } = claim;
      if (taken && link) all.claims.push({ scope, name, stream: streamOf(linkAggregate, link.id) });
      if (taken && logged) all.releases.push({ scope, name, stream: logged.stream });
      if (relied && logged) all.unchanged.push(logged);
      if (relied && !logged && !taken) all.unclaimed.push(claim);
    }
    return all;
  }

  /** Keeps the links of a dry run's batch for its later batches, which memory could not hold. */
  async keepDrafts(transaction: Kysely<Tables>): Promise<void> {
    const taken = [...this.holdings].filter(([, holding]) => holding.taken);
    await sql`
      insert into import_drafts select ${this.dryRun}, * from unnest(
        ${taken.map(([label]) => label)}::text[],
        ${textArray(taken, ([, { link }]) => JSON.stringify(link))}
      ) on conflict (import_id, claim) do update set link = excluded.link`.execute(transaction);
  }

  private async drafts(labels: string[]): Promise<{ claim: string; link: string }[]> {
    if (this.dryRun === undefined) return [];
    const { rows } = await sql<{ claim: string; link: string }>`
      select found.* from unnest(${labels}::text[]) label, lateral (
        select claim, link from import_drafts where import_id = ${this.dryRun} and claim = label limit 1
      ) found`.execute(this.database);
    return rows;
  }
}
