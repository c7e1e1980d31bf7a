import {
  byAge,
  caseVariantOf,
  createLink,
  fold,
  type Link,
  linkAggregate,
  type LinkEvent,
  streamOf,
  systemActor,
  trashLink,
} from '@waypost/domain';
import { newId, type StreamEvents } from '@waypost/event-store';
import { caseVariantClaim, keyClaim } from '../../base/claims/key-claims';
import type { ImportProblem } from '../import-schemas';
import type { ClaimCache } from './claim-cache';
import type { KeyIndex } from './key-index';
import type { LinkRow } from './link-rows';

/** A link that a row would create. */
interface LinkDraft {
  link: Link;
  events: LinkEvent[];
  /** The keys whose case-insensitive claim it takes, as their only link or their oldest case variant. */
  claimedKeys: string[];
}

interface RowDecision {
  draft?: LinkDraft;
  /** One of the row's keys already leads to its destination. */
  alreadyImported: boolean;
  problems: ImportProblem[];
}

/** Decides on rows in their order, each against the links that exist and those that earlier rows have added. */
export class LinkBatch {
  readonly streams: StreamEvents[] = [];
  private readonly now = new Date().toISOString();

  constructor(
    private readonly importId: string,
    private readonly claims: ClaimCache,
    private readonly fileKeys: KeyIndex,
  ) {}

  /** Loads every claim that `decide` will look at. */
  async load(rows: LinkRow[]): Promise<void> {
    const keys = rows.flatMap(({ domain, keys }) => keys.map((key) => ({ key, domain: domain.name })));
    await this.claims.load([
      ...keys.map(({ domain, key }) => keyClaim(domain, key)),
      ...rows.flatMap((row) => row.urlClaim ?? []),
    ]);
    const shared = keys.filter(({ domain, key }) => this.claims.get(keyClaim(domain, key))?.twinKeys);
    await this.claims.load(shared.map(({ domain, key }) => caseVariantClaim(domain, key)));
  }

  /** A row keeps those of its keys that are free. `generate` returns a key for a row that has none. */
  decide(row: LinkRow, generate: () => string): RowDecision {
    if (row.urlClaim) {
      if (this.claims.get(row.urlClaim)) return { alreadyImported: true, problems: [] };
      return { draft: this.draft(row, [generate()], false), alreadyImported: false, problems: [] };
    }
    const decision: RowDecision = { alreadyImported: false, problems: [...row.problems] };
    const free: string[] = [];
    for (const key of row.keys) {
      const holder = this.blockerOf(row.domain.name, key);
      if (!holder) free.push(key);
      else if (holder.settings.url === row.settings.url) decision.alreadyImported = true;
      else decision.problems.push({ line: row.record.line, code: 'key-taken', detail: takenDetail(key, holder) });
    }
    if (free.length > 0) decision.draft = this.draft(row, free, decision.alreadyImported);
    return decision;
  }

  add(row: LinkRow, { link, events, claimedKeys }: LinkDraft): void {
    this.streams.push({ stream: streamOf(linkAggregate, link.id), expectedVersion: 0, events });
    for (const key of claimedKeys) this.claims.take(keyClaim(link.domain, key), link);
    for (const key of link.twinKeys ?? []) this.claims.take(caseVariantClaim(link.domain, key), link);
    if (row.urlClaim) this.claims.take(row.urlClaim, link);
  }

  /** The link that blocks a key. One with the key in another case does so unless both spellings are in this file. */
  private blockerOf(domain: string, key: string): Link | undefined {
    const holder = this.claims.get(keyClaim(domain, key));
    const spelling = holder && caseVariantOf(holder, key);
    if (spelling === undefined) return holder;
    const isAllowedVariant = this.fileKeys.hasSpelling(domain, spelling) && this.fileKeys.hasCaseVariants(domain, key);
    return this.claims.get(caseVariantClaim(domain, key)) ?? (isAllowedVariant ? undefined : holder);
  }

  /** `alreadyCounted` means that another link already has the row's clicks. */
  private draft(row: LinkRow, [key = '', ...aliases]: string[], alreadyCounted: boolean): LinkDraft {
    const [id, domain, keys] = [newId(), row.domain.name, [key, ...aliases]];
    const { createdAt, clicks } = row.history;
    const age = { id, createdAt: createdAt ?? this.now };
    const variants = keys
      .filter((own) => this.fileKeys.hasCaseVariants(domain, own))
      .map((own) => {
        const oldest = this.claims.dependOn(keyClaim(domain, own));
        return { key: own, oldest: !oldest || byAge(age, oldest) < 0 };
      });
    const fields = {
      domain,
      key,
      importId: this.importId,
      aliases: aliases.length > 0 ? aliases : undefined,
      createdAt,
      carriedClicks: clicks === 0 || alreadyCounted ? undefined : clicks,
      twins: variants.length > 0 ? variants : undefined,
    };
    const events = createLink(Object.assign(fields, row.settings));
    let link = this.apply(id, events);
    if (row.record.trashed) {
      events.push(...trashLink(link));
      link = this.apply(id, events);
    }
    const claimedKeys = keys.filter((own) => variants.every(({ key, oldest }) => key !== own || oldest));
    return { link, events, claimedKeys };
  }

  /** The events get the current time, because case variants are ranked by age and a row may have no date. */
  private apply(id: string, events: LinkEvent[]): Link {
    const metadata = { stream: streamOf(linkAggregate, id), version: 0, position: 0, at: this.now, actor: systemActor };
    const recorded = events.map(({ type, data }) => ({ type, data, ...metadata }));
    const link = fold(linkAggregate, recorded);
    if (!link) throw new Error('Creating a link produced no link');
    return link;
  }
}

function takenDetail(key: string, { key: own, aliases, trashed, settings }: Link): string {
  const spelt = own === key || aliases.includes(key) ? '' : ', in another case,';
  return `key: "${key}" is taken${spelt} by a link ${trashed ? 'in the trash ' : ''}to ${settings.url}`;
}
