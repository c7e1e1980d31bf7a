import { Injectable } from '@nestjs/common';
import {
  applyEvents,
  chooseKey,
  createLink,
  DEFAULT_DOMAIN,
  domainAggregate,
  type Link,
  linkAggregate,
  requireDomain,
  streamOf,
} from '@waypost/domain';
import { type AppendOptions, ClaimTaken, type Executed, newId, Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import { keyClaim, keyScope } from '../base/claims/key-claims';
import { Domains } from '../base/hosts/domains';
import { LoopDetector } from '../loops/loop-detector';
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

  /** `extra` is stored in the same append. If one of its claims is taken, ClaimTaken is thrown. */
  async create(
    { domain: host, key: typedKey, keyFallback, ...fields }: NewLinkFields,
    caller: Caller,
    extra: Pick<AppendOptions, 'claims' | 'releases'> = {},
  ): Promise<Executed<Link>> {
    const id = newId();
    const name = this.domains.nameOf(host);
    requireDomain(caller.actor, name);
    const replayed = await this.streams.replay(linkAggregate, caller);
    if (replayed) return replayed;

    const url = this.input.destination(fields.url);
    const choice = chooseKey(typedKey ?? undefined, keyFallback ?? false, randomKey);
    const { changes, secrets } = await this.input.read(fields);

    // Each collision moves past a key that another link holds, so the loop ends.
    for (let { key: customKey, warnings } = choice, collisions = 0; ; collisions++) {
      try {
        return await this.streams.create(linkAggregate, id, caller, async () => {
          const domain = await this.domains.require(name);
          const key = customKey ?? (await this.keys.generate(domain, collisions > 0));
          const events = createLink(Object.assign({}, changes, { domain: name, key, url }));
          const link = applyEvents(linkAggregate, id, undefined, events);
          const { unchanged = [], unclaimed } = link ? await this.loops.checkLink(link, caller.actor) : {};
          // The append must fail if the domain has been deleted meanwhile.
          if (name !== DEFAULT_DOMAIN)
            unchanged.push({ stream: streamOf(domainAggregate, name), version: domain.version });
          const claims = [...(extra.claims ?? []), keyClaim(name, key)];
          return { events, warnings, secrets, unchanged, unclaimed, claims, releases: extra.releases };
        });
      } catch (error) {
        if (!(error instanceof ClaimTaken) || error.claim.scope !== keyScope(name)) throw error;
        if (customKey === undefined) continue;
        if (!keyFallback) throw await this.keys.takenError(name, customKey);
        warnings = [...warnings, `key: "${customKey}" is taken, so one was generated.`];
        customKey = undefined;
      }
    }
  }
}
