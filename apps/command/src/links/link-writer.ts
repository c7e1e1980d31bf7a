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
import { type AppendOptions, type Claim, ClaimTaken, type Executed, Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import { keyClaim } from '../base/claims/key-claims';
import { Stored } from '../base/consistency/stored';
import { LoopDetector } from '../loops/loop-detector';
import { CaseVariants } from './case-variants';
import { KeySource } from './key-source';
import type { LinkView } from './link-schemas';
import { LinkViews, requireLink } from './link-views';

type Decide = (link: Link) => LinkEvent[] | Promise<LinkEvent[]>;
type Secrets = AppendOptions['secrets'];

/** Runs a command on an existing link: checks the caller's rights, claims a new key and refuses a redirect loop. */
@Injectable()
export class LinkWriter {
  constructor(
    private readonly streams: Streams,
    private readonly loops: LoopDetector,
    private readonly keys: KeySource,
    private readonly caseVariants: CaseVariants,
    private readonly views: LinkViews,
  ) {}

  /** Runs the command, and returns the link as the API shows it. */
  async write(id: string, caller: Caller, decide: Decide, secrets?: Secrets): Promise<Stored<LinkView>> {
    const { state, position } = await this.execute(id, caller, decide, secrets);
    return new Stored(await this.views.current(requireLink(state)), position);
  }

  async execute(id: string, caller: Caller, decide: Decide, secrets?: Secrets): Promise<Executed<Link>> {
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
