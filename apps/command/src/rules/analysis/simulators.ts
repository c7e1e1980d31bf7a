import { Injectable } from '@nestjs/common';
import { EventStore, Streams } from '@waypost/event-store';
import type { RuleSet } from '@waypost/routing';
import type { Principal } from '../../base/auth/principal';
import { Domains } from '../../base/hosts/domains';
import { type HolderOf, EventLogRoutes } from '../../loops/event-log-routes';
import { RuleRepository } from '../rule-repository';
import { Simulator } from './simulator';

@Injectable()
export class Simulators {
  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly book: RuleRepository,
  ) {}

  /** `drafted` holds the rule sets, by domain, that stand in for the stored ones. */
  async open(principal: Principal, drafted = new Map<string, RuleSet>(), holderOf?: HolderOf): Promise<Simulator> {
    await this.book.compile();
    const rulesOf = (domain: string): RuleSet | undefined => drafted.get(domain) ?? this.book.table.rulesOf(domain);
    return new Simulator(new EventLogRoutes(this.store, this.streams, { holderOf }), this.domains, rulesOf, principal);
  }
}
