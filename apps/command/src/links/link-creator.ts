import { Injectable } from '@nestjs/common';
import {
  checkKey,
  createLink,
  DEFAULT_DOMAIN,
  domainAggregate,
  applyEvents,
  type Link,
  linkAggregate,
  repairKey,
  streamOf,
} from '@waypost/domain';
import { ClaimTaken, type AppendOptions, type Executed, newId, Streams } from '@waypost/event-store';
import { requireDomain } from '../base/auth/principal';
import { Domains } from '../base/hosts/domains';
import type { Caller } from '../base/auth/caller';
import { LoopDetector } from '../loops/loop-detector';
import { keyClaim, keyScope } from '../base/claims/key-claims';
import { KeySource, randomKey } from './key-source';
import { LinkInput } from './link-input';
import type { NewLinkFields } from './link-schemas';

@Injectable()
export class LinkCreator {
  constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly input: LinkInput,
    private readonly keys: KeySource,
    private readonly loops: LoopDetector,
  ) {}

  /** `also` holds further claims that stand or fall with the link. Their ClaimTaken is passed on. */
  async create(
    { domain: host, key: typedKey, keyFallback, ...fields }: NewLinkFields,
    caller: Caller,
    also: Pick<AppendOptions, 'claims' | 'releases'> = {},
  ): Promise<Executed<Link>> {
    const id = newId();
    const name = this.domains.nameOf(host);
    requireDomain(caller.actor, name);
    const earlier = await this.streams.replay(linkAggregate, caller);
    if (earlier) return earlier;

    const url = this.input.destination(fields.url);
    const asked = keyAskedFor(typedKey ?? undefined, keyFallback ?? false);
    const { changes, secrets } = await this.input.read(fields);

    // Each collision uses up a key that someone else holds, so this ends.
    for (let { key: vanityKey, warnings } = asked, collisions = 0; ; collisions++) {
      try {
        return await this.streams.create(linkAggregate, id, caller, async () => {
          const domain = await this.domains.require(name);
          const key = vanityKey ?? (await this.keys.generate(domain, collisions > 0));
          const events = createLink({ ...changes, domain: name, key, url });
          const link = applyEvents(linkAggregate, id, undefined, events);
          const { unchanged = [], unclaimed } = link ? await this.loops.checkLink(link, caller.actor) : {};
          // The domain must not be deleted from under the link.
          if (name !== DEFAULT_DOMAIN)
            unchanged.push({ stream: streamOf(domainAggregate, name), version: domain.version });
          const claims = [...(also.claims ?? []), keyClaim(name, key)];
          return { events, warnings, secrets, unchanged, unclaimed, claims, releases: also.releases };
        });
      } catch (error) {
        if (!(error instanceof ClaimTaken) || error.claim.scope !== keyScope(name)) throw error;
        if (vanityKey === undefined) continue;
        if (!keyFallback) throw await this.keys.taken(name, vanityKey);
        warnings = [...warnings, `key: "${vanityKey}" is taken, so one was generated.`];
        vanityKey = undefined;
      }
    }
  }
}

function keyAskedFor(typed: string | undefined, fallback: boolean): { key: string | undefined; warnings: string[] } {
  if (typed === undefined) return { key: undefined, warnings: [] };
  const key = fallback ? repairKey(typed) : checkKey(typed, randomKey);
  if (key === '') return { key: undefined, warnings: ['key: nothing of it is usable, so one was generated.'] };
  return { key, warnings: key === typed ? [] : [`key: it was not usable as typed, and became "${key}".`] };
}
