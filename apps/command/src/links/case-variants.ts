import { Injectable } from '@nestjs/common';
import {
  foldEach,
  keysOf,
  type Link,
  linkAggregate,
  type LinkEvent,
  type OtherCaseVariants,
  purgeLink,
  spellingOf,
  streamOf,
  caseVariantOf,
} from '@waypost/domain';
import { type AppendOptions, type Decision, EventStore } from '@waypost/event-store';
import { keyClaim, caseVariantClaim } from '../base/claims/key-claims';

const streamOfLink = (link: Link): string => streamOf(linkAggregate, link.id);

/** Ids grow with time, so of two with one date the one that was imported first is the older. */
export function byAge(a: Pick<Link, 'id' | 'createdAt'>, b: Link): number {
  return (a.createdAt === b.createdAt ? a.id < b.id : a.createdAt < b.createdAt) ? -1 : 1;
}

/** The part of key changes and purges that concerns links whose keys differ only in case. */
@Injectable()
export class CaseVariants {
  constructor(private readonly store: EventStore) {}

  /** Whether a link would take, with this key, a spelling that is not its own among its twins. */
  async intrudes(link: Link, key: string): Promise<boolean> {
    const own = caseVariantOf(link, key);
    if (own === undefined || spellingOf(own) === spellingOf(key)) return false;
    return (await this.store.countClaims(caseVariantClaim(link.domain, own).scope, 2)) > 1;
  }

  /** A key that twins remain for is not freed. If this link was the oldest, the next takes its place. */
  async purge(link: Link): Promise<Decision<LinkEvent>> {
    const { domain } = link;
    const stream = streamOfLink(link);
    const others = new Map<string, OtherCaseVariants>();
    const also: Required<Omit<AppendOptions, 'secrets'>> = { claims: [], releases: [], unchanged: [], unclaimed: [] };
    for (const key of link.caseVariantKeys ?? []) {
      const own = caseVariantClaim(domain, key);
      also.releases.push({ ...own, stream });
      const rest = await this.linksIn(own.scope, stream);
      const holder = await this.store.holder(keyClaim(domain, key));
      const next = rest.find((other) => streamOfLink(other) === holder) ?? rest.sort(byAge)[0];
      if (!next) {
        also.unclaimed.push({ scope: own.scope });
        continue;
      }
      const younger = streamOfLink(next) !== holder;
      others.set(key, { oldest: caseVariantOf(next, key) ?? key, younger });
      also.unchanged.push({ stream: streamOfLink(next), version: next.version });
      if (younger) also.claims.push({ ...keyClaim(domain, key), stream: streamOfLink(next) });
    }
    also.releases.push(...keysOf(link).map((key) => ({ ...keyClaim(domain, key), stream })));
    return { events: purgeLink(link, others), ...also };
  }

  private async linksIn(scope: string, except: string): Promise<Link[]> {
    const streams = (await this.store.holdersIn(scope)).filter((stream) => stream !== except);
    const links = foldEach(linkAggregate, await this.store.readStreams(streams));
    return [...links.values()].filter((link) => link !== undefined);
  }
}
