import { Injectable } from '@nestjs/common';
import {
  applyEvents,
  caseVariantOf,
  type Link,
  linkAggregate,
  type LinkEvent,
  mayCreateLoop,
  requireChangeable,
} from '@waypost/domain';
import { type Claim, ClaimTaken, type AppendOptions, type Executed, Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import { LoopDetector } from '../loops/loop-detector';
import { keyClaim } from '../base/claims/key-claims';
import { KeySource } from './key-source';
import { CaseVariants } from './case-variants';

/** Runs a command on an existing link: checks the caller's rights, claims a new key and refuses a redirect loop. */
@Injectable()
export class LinkWriter {
  constructor(
    private readonly streams: Streams,
    private readonly loops: LoopDetector,
    private readonly keys: KeySource,
    private readonly caseVariants: CaseVariants,
  ) {}

  async write(
    id: string,
    caller: Caller,
    decide: (link: Link) => LinkEvent[] | Promise<LinkEvent[]>,
    secrets?: AppendOptions['secrets'],
  ): Promise<Executed<Link>> {
    let after: Link | undefined;
    try {
      return await this.streams.execute(linkAggregate, id, caller, async (state) => {
        const link = requireChangeable(caller.actor, state);
        const events = await decide(link);
        after = applyEvents(linkAggregate, id, link, events);
        const claims = await this.claimsOf(link, events);
        const preconditions = after && mayCreateLoop(events) && (await this.loops.checkLink(after, caller.actor));
        return { events, secrets, claims, ...preconditions };
      });
    } catch (error) {
      throw error instanceof ClaimTaken && after ? await this.keys.takenError(after.domain, after.key) : error;
    }
  }

  purge(id: string, caller: Caller): Promise<Executed<Link>> {
    return this.streams.execute(linkAggregate, id, caller, (state) =>
      this.caseVariants.purge(requireChangeable(caller.actor, state)),
    );
  }

  private async claimsOf(link: Link, events: LinkEvent[]): Promise<Claim[]> {
    const key = events.find((event) => event.type === 'KeyChanged')?.data.key;
    if (key === undefined) return [];
    if (await this.caseVariants.isSpellingTaken(link, key)) throw await this.keys.takenError(link.domain, key);
    return caseVariantOf(link, key) === undefined ? [keyClaim(link.domain, key)] : [];
  }
}
