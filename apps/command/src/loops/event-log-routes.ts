import {
  caseVariantOf,
  type Domain,
  domainAggregate,
  idOf,
  isStorable,
  keysOf,
  type Link,
  linkAggregate,
  orDefaultDomain,
  streamOf,
} from '@waypost/domain';
import type { AppendOptions, Claim, EventStore, Streams, StreamVersion } from '@waypost/event-store';
import {
  caseVariantsRoute,
  type DomainRoute,
  domainRoute,
  linkRoute,
  type LinkSource,
  type Lookup,
  lookupName,
} from '@waypost/routing';
import { claimForLookup } from '../base/claims/key-claims';

/** Replaces reads of the log for a caller with many unstored links. That caller tracks the preconditions. */
export type HolderOf = (claim: Claim) => Promise<Link | undefined>;

/**
 * Routes read from the event log, with one unstored change applied. Each read is recorded as a precondition of that
 * change's append, so two concurrent commands cannot each create half of a loop.
 */
export class EventLogRoutes implements LinkSource {
  private readonly unchanged: StreamVersion[] = [];
  private readonly unclaimed: Claim[] = [];
  private readonly domains = new Map<string, Domain | undefined>();

  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly draft: { link?: Link; domain?: Domain; holderOf?: HolderOf },
  ) {
    if (draft.domain) this.domains.set(draft.domain.name, draft.domain);
  }

  get preconditions(): Pick<AppendOptions, 'unchanged' | 'unclaimed'> {
    return { unchanged: this.unchanged, unclaimed: this.unclaimed };
  }

  async domain(name: string): Promise<DomainRoute | undefined> {
    if (!this.domains.has(name)) {
      const { state, version } = await this.streams.load(domainAggregate, name);
      const domain = orDefaultDomain(name, state);
      if (domain) this.unchanged.push({ stream: streamOf(domainAggregate, name), version });
      this.domains.set(name, domain);
    }
    const domain = this.domains.get(name);
    return domain && domainRoute(domain);
  }

  async link(domain: string, name: string): Promise<Lookup> {
    const { link: draft } = this.draft;
    const answers = (link: Link): boolean => keysOf(link).some((key) => lookupName(link, key) === name);
    if (draft?.domain === domain && answers(draft)) return linkRoute(draft);
    if (!isStorable(name)) return 'absent';

    const link = await this.holderOf(claimForLookup(domain, name));
    if (!link) return 'absent';
    // Nothing here checks a password, so its id can be used in place of its hash.
    if (answers(link)) return linkRoute(link, link.settings.passwordId ?? undefined);
    return caseVariantsRoute(caseVariantOf(link, name) ?? name);
  }

  private async holderOf(claim: Claim): Promise<Link | undefined> {
    if (this.draft.holderOf) return this.draft.holderOf(claim);
    const stream = await this.store.holder(claim);
    if (stream === undefined) {
      this.unclaimed.push(claim);
      return undefined;
    }
    const { state, version } = await this.streams.load(linkAggregate, idOf(stream));
    this.unchanged.push({ stream, version });
    return state;
  }
}
