import { Injectable } from '@nestjs/common';
import type { Principal } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import type { RuleSet } from '@waypost/routing';
import { Domains } from '../../base/hosts/domains';
import { EventLogRoutes, type HolderOf } from '../../loops/event-log-routes';
import { RuleRepository } from '../rule-repository';
import { Simulator } from './simulator';

@Injectable()
export class SimulatorFactory {
  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly rules: RuleRepository,
  ) {}

  /** `drafted` holds rule sets, by domain, that replace the stored ones. */
  async create(principal: Principal, drafted = new Map<string, RuleSet>(), holderOf?: HolderOf): Promise<Simulator> {
    await this.rules.compile();
    const rulesOf = (domain: string): RuleSet | undefined => drafted.get(domain) ?? this.rules.table.rulesOf(domain);
    return new Simulator(new EventLogRoutes(this.store, this.streams, { holderOf }), this.domains, rulesOf, principal);
  }
}
