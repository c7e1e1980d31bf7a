import { Injectable } from '@nestjs/common';
import {
  caseVariantOf,
  caseVariantSuccessor,
  foldEach,
  idOf,
  keysOf,
  type Link,
  linkAggregate,
  type LinkEvent,
  type OtherCaseVariants,
  purgeLink,
  spellingOf,
  streamOf,
} from '@waypost/domain';
import { type AppendOptions, type Decision, EventStore } from '@waypost/event-store';
import { caseVariantClaim, keyClaim } from '../base/claims/key-claims';

type PurgeOptions = Required<Omit<AppendOptions, 'secrets'>>;

/** Handles key changes and purges for imported links whose keys differ only in case. */
@Injectable()
export class CaseVariants {
  constructor(private readonly store: EventStore) {}

  /** A link that shares a key with other links cannot change to another spelling of it. */
  async isSpellingTaken(link: Link, key: string): Promise<boolean> {
    const own = caseVariantOf(link, key);
    if (own === undefined || spellingOf(own) === spellingOf(key)) return false;
    return (await this.store.countClaims(caseVariantClaim(link.domain, own).scope, 2)) > 1;
  }

  /** A key that other links still share is not freed. If this link held its claim, the next oldest takes it over. */
  async purge(link: Link): Promise<Decision<LinkEvent>> {
    const { domain } = link;
    const stream = streamOf(linkAggregate, link.id);
    const others = new Map<string, OtherCaseVariants>();
    const options: PurgeOptions = { claims: [], releases: [], unchanged: [], unclaimed: [] };
    for (const key of link.twinKeys ?? []) {
      const own = caseVariantClaim(domain, key);
      options.releases.push({ ...own, stream });
      const remaining = await this.linksIn(own.scope, stream);
      const holder = await this.store.holder(keyClaim(domain, key));
      const successor = caseVariantSuccessor(remaining, holder && idOf(holder));
      if (!successor) {
        options.unclaimed.push({ scope: own.scope });
        continue;
      }
      const successorStream = streamOf(linkAggregate, successor.id);
      const younger = successorStream !== holder;
      others.set(key, { oldest: caseVariantOf(successor, key) ?? key, younger });
      options.unchanged.push({ stream: successorStream, version: successor.version });
      if (younger) options.claims.push({ ...keyClaim(domain, key), stream: successorStream });
    }
    options.releases.push(...keysOf(link).map((key) => ({ ...keyClaim(domain, key), stream })));
    return { events: purgeLink(link, others), ...options };
  }

  private async linksIn(scope: string, except: string): Promise<Link[]> {
    const streams = (await this.store.holdersIn(scope)).filter((stream) => stream !== except);
    const links = foldEach(linkAggregate, await this.store.readStreams(streams));
    return [...links.values()].filter((link) => link !== undefined);
  }
}
