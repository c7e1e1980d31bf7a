import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import {
  applyEvents,
  DEFAULT_DOMAIN,
  type Domain,
  domainAggregate,
  DomainError,
  type DomainEvent,
  orDefaultDomain,
  providerView,
  requireDomain,
} from '@waypost/domain';
import { type Decision, Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import { Stored } from '../base/consistency/stored';
import { Domains } from '../base/hosts/domains';
import { LoopDetector } from '../loops/loop-detector';
import type { DomainView } from './domain-schemas';

/** Runs a command on a domain: checks the caller's rights, refuses a redirect loop and erases a replaced token. */
@Injectable()
export class DomainWriter {
  constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly loops: LoopDetector,
    private readonly database: Database,
  ) {}

  async write(
    name: string,
    caller: Caller,
    decide: (domain: Domain | undefined) => Promise<Decision<DomainEvent>> | Decision<DomainEvent>,
  ): Promise<Stored<Domain | undefined>> {
    requireDomain(caller.actor, name);
    let tokenId: string | undefined;
    const { state, position, replayed } = await this.streams.execute(domainAggregate, name, caller, async (stored) => {
      const domain = orDefaultDomain(name, stored);
      tokenId = domain?.settings.provider?.tokenId;
      const decision = await decide(domain);
      const after = applyEvents(domainAggregate, name, domain, decision.events);
      return {
        ...(after && decision.events.length > 0 && (await this.loops.checkDomain(after, caller.actor))),
        ...decision,
      };
    });
    const domain = orDefaultDomain(name, state);
    if (tokenId !== undefined && !replayed && tokenId !== domain?.settings.provider?.tokenId) {
      await this.database.deleteFrom('secrets').where('id', '=', tokenId).execute();
    }
    return new Stored(domain, position);
  }

  toView({ body, position }: Stored<Domain | undefined>): Stored<DomainView> {
    return new Stored(viewOf(existing(body), this.domains), position);
  }
}

export function existing(domain: Domain | undefined): Domain {
  if (!domain) throw DomainError.notFound('domain');
  return domain;
}

export function viewOf({ name, settings, version }: Domain, domains: Domains): DomainView {
  const provider = settings.provider && providerView(settings.provider);
  return { host: domains.hostOf(name), isDefault: name === DEFAULT_DOMAIN, ...settings, provider, version };
}
