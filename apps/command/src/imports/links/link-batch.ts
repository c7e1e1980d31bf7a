import {
  createLink,
  fold,
  type Link,
  linkAggregate,
  type LinkEvent,
  streamOf,
  systemActor,
  trashLink,
  caseVariantOf,
} from '@waypost/domain';
import { type Bulk, newId } from '@waypost/event-store';
import { keyClaim, caseVariantClaim } from '../../base/claims/key-claims';
import { byAge } from '../../links/case-variants';
import type { ImportProblem } from '../import-schemas';
import type { Holdings } from './holdings';
import type { KeyCensus } from './key-census';
import type { LinkRow } from './link-rows';

/** A link that a row would create. */
export interface LinkDraft {
  link: Link;
  events: LinkEvent[];
  /** The keys for which it is the only link, or the oldest twin. */
  leading: string[];
}

export interface Verdict {
  draft?: LinkDraft;
  /** One of the row's keys leads to its destination already. */
  known: boolean;
  problems: ImportProblem[];
}

/** Judges rows in their order, each against the links that exist and those that earlier rows have added. */
export class LinkBatch {
  readonly streams: Bulk['streams'] = [];
  private readonly now = new Date().toISOString();

  constructor(
    private readonly importId: string,
    private readonly holdings: Holdings,
    private readonly census: KeyCensus,
  ) {}

  /** Reads all that `judge` will ask. */
  async load(rows: LinkRow[]): Promise<void> {
    const keys = rows.flatMap(({ domain, keys }) => keys.map((key) => ({ key, domain: domain.name })));
    await this.holdings.load([
      ...keys.map(({ domain, key }) => keyClaim(domain, key)),
      ...rows.flatMap((row) => row.keyless ?? []),
    ]);
    const shared = keys.filter(({ domain, key }) => this.holdings.get(keyClaim(domain, key))?.caseVariantKeys);
    await this.holdings.load(shared.map(({ domain, key }) => caseVariantClaim(domain, key)));
  }

  /** A row keeps those of its keys that are free. `generate` gives one for a row that has none. */
  judge(row: LinkRow, generate: () => string): Verdict {
    if (row.keyless) {
      const known = this.holdings.get(row.keyless) !== undefined;
      return { draft: known ? undefined : this.draft(row, [generate()], false), known, problems: [] };
    }
    const verdict: Verdict = { known: false, problems: [...row.problems] };
    const free: string[] = [];
    for (const key of row.keys) {
      const holder = this.inTheWay(row.domain.name, key);
      if (!holder) free.push(key);
      else if (holder.settings.url === row.settings.url) verdict.known = true;
      else verdict.problems.push({ line: row.record.line, code: 'key-taken', detail: takenDetail(key, holder) });
    }
    if (free.length > 0) verdict.draft = this.draft(row, free, verdict.known);
    return verdict;
  }

  add(row: LinkRow, { link, events, leading }: LinkDraft): void {
    this.streams.push({ stream: streamOf(linkAggregate, link.id), events });
    for (const key of leading) this.holdings.take(keyClaim(link.domain, key), link);
    for (const key of link.caseVariantKeys ?? []) this.holdings.take(caseVariantClaim(link.domain, key), link);
    if (row.keyless) this.holdings.take(row.keyless, link);
  }

  /** Another case of a key is in the way unless both spellings are in this file. */
  private inTheWay(domain: string, key: string): Link | undefined {
    const holder = this.holdings.get(keyClaim(domain, key));
    const spelling = holder && caseVariantOf(holder, key);
    if (spelling === undefined) return holder;
    const joins = this.census.hasSpelling(domain, spelling) && this.census.hasTwins(domain, key);
    return this.holdings.get(caseVariantClaim(domain, key)) ?? (joins ? undefined : holder);
  }

  /** `counted` means that another link has the row's clicks already. */
  private draft(row: LinkRow, [key = '', ...aliases]: string[], counted: boolean): LinkDraft {
    const [id, domain, keys] = [newId(), row.domain.name, [key, ...aliases]];
    const { createdAt, clicks } = row.carried;
    const age = { id, createdAt: createdAt ?? this.now };
    const twins = keys
      .filter((own) => this.census.hasTwins(domain, own))
      .map((own) => {
        const oldest = this.holdings.relyOn(keyClaim(domain, own));
        return { key: own, oldest: !oldest || byAge(age, oldest) < 0 };
      });
    const facts = {
      domain,
      key,
      importId: this.importId,
      aliases: aliases.length > 0 ? aliases : undefined,
      createdAt,
      carriedClicks: clicks === 0 || counted ? undefined : clicks,
      twins: twins.length > 0 ? twins : undefined,
    };
    const events = createLink(Object.assign(facts, row.settings));
    let link = this.foresee(id, events);
    if (row.record.trashed) {
      events.push(...trashLink(link));
      link = this.foresee(id, events);
    }
    return { link, events, leading: keys.filter((own) => twins.every((twin) => twin.key !== own || twin.oldest)) };
  }

  /** With the present time, which a link without a date of its own is ranked by among its twins. */
  private foresee(id: string, events: LinkEvent[]): Link {
    const [stream, at] = [streamOf(linkAggregate, id), this.now];
    const recorded = events.map(({ type, data }) => ({
      type,
      data,
      stream,
      version: 0,
      position: 0,
      at,
      actor: systemActor,
    }));
    const link = fold(linkAggregate, recorded);
    if (!link) throw new Error('Creating a link gave none');
    return link;
  }
}

function takenDetail(key: string, { key: own, aliases, trashed, settings }: Link): string {
  const spelt = own === key || aliases.includes(key) ? '' : ', in another case,';
  return `key: "${key}" is taken${spelt} by a link ${trashed ? 'in the trash ' : ''}to ${settings.url}`;
}
