import {
  type Domain,
  domainAggregate,
  foldKey,
  idOf,
  isStorable,
  keysOf,
  type Link,
  linkAggregate,
  orDefaultDomain,
  streamOf,
} from '@waypost/domain';
import type { Claim, Companions, EventStore, Streams, StreamVersion } from '@waypost/event-store';
import { type DomainRoute, domainRoute, linkRoute, type LinkSource, type Lookup } from '@waypost/routing';
import { keyClaim } from '../links/key-claims';

/**
 * Routes read from the log itself, as they would be with one change that is not stored yet. It notes what it has read,
 * so that the change is stored only if all of that still stands: two commands cannot each close half of a loop.
 */
export class LoggedRoutes implements LinkSource {
  private readonly unchanged: StreamVersion[] = [];
  private readonly vacant: Claim[] = [];
  private readonly domains = new Map<string, Domain | undefined>();

  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly draft: { link?: Link; domain?: Domain },
  ) {
    if (draft.domain) this.domains.set(draft.domain.name, draft.domain);
  }

  get grounds(): Pick<Companions, 'unchanged' | 'vacant'> {
    return { unchanged: this.unchanged, vacant: this.vacant };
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

  async link(domain: string, foldedKey: string): Promise<Lookup> {
    const { link: draft } = this.draft;
    if (draft?.domain === domain && keysOf(draft).some((key) => foldKey(key) === foldedKey)) return linkRoute(draft);
    if (!isStorable(foldedKey)) return 'absent';

    const claim = keyClaim(domain, foldedKey);
    const stream = await this.store.holder(claim);
    if (stream === undefined) {
      this.vacant.push(claim);
      return 'absent';
    }
    const { state, version } = await this.streams.load(linkAggregate, idOf(stream));
    this.unchanged.push({ stream, version });
    // Nothing here checks a password, so its id can stand for its hash.
    return state ? linkRoute(state, state.settings.passwordId ?? undefined) : 'absent';
  }
}
