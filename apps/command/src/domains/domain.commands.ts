import { Inject } from '@nestjs/common';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  changeDomain,
  chooseProvider,
  createDomain,
  deleteDomain,
  domainAggregate,
  limits,
  streamOf,
} from '@waypost/domain';
import { EventStore, newId } from '@waypost/event-store';
import { SETTINGS, type Settings } from '@waypost/settings';
import { CallerCommand } from '../base/auth/caller-command';
import { keyScope } from '../base/claims/key-claims';
import { dependentRulesScope } from '../base/claims/rule-claims';
import { Stored } from '../base/consistency/stored';
import { Domains } from '../base/hosts/domains';
import { type DomainFields, domainSettingsOf, type DomainView, type NewDomainFields } from './domain-schemas';
import { DomainWriter, existing } from './domain-writer';

/** Each domain holds a claim in this scope, which is how they are counted. */
const scope = 'domain';

export class CreateDomain extends CallerCommand<NewDomainFields, Stored<DomainView>> {}

@CommandHandler(CreateDomain)
export class CreateDomainHandler implements ICommandHandler<CreateDomain> {
  constructor(
    private readonly writer: DomainWriter,
    private readonly domains: Domains,
    private readonly store: EventStore,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async execute({ input: { host, ...fields }, caller }: CreateDomain): Promise<Stored<DomainView>> {
    const name = this.domains.nameOf(host, 'host');
    const settings = domainSettingsOf(fields, this.settings);
    const stored = await this.writer.write(name, caller, async (domain) => {
      const { secrets, ...chosen } = chooseProvider(null, fields.provider, newId());
      const count = await this.store.countClaims(scope, limits.domains);
      return { events: createDomain(domain, { ...settings, ...chosen }, count), secrets, claims: [{ scope, name }] };
    });
    return this.writer.toView(stored);
  }
}

export class ChangeDomain extends CallerCommand<{ host: string; fields: DomainFields }, Stored<DomainView>> {}

@CommandHandler(ChangeDomain)
export class ChangeDomainHandler implements ICommandHandler<ChangeDomain> {
  constructor(
    private readonly writer: DomainWriter,
    private readonly domains: Domains,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async execute({ input: { host, fields }, caller }: ChangeDomain): Promise<Stored<DomainView>> {
    const settings = domainSettingsOf(fields, this.settings);
    const name = this.domains.nameOf(host, 'host');
    const stored = await this.writer.write(name, caller, (found) => {
      const domain = existing(found);
      const { secrets, ...chosen } = chooseProvider(domain.settings.provider, fields.provider, newId());
      return { events: changeDomain(domain, { ...settings, ...chosen }), secrets };
    });
    return this.writer.toView(stored);
  }
}

export class DeleteDomain extends CallerCommand<{ host: string }, Stored> {}

@CommandHandler(DeleteDomain)
export class DeleteDomainHandler implements ICommandHandler<DeleteDomain> {
  constructor(
    private readonly writer: DomainWriter,
    private readonly domains: Domains,
    private readonly store: EventStore,
  ) {}

  async execute({ input: { host }, caller }: DeleteDomain): Promise<Stored> {
    const name = this.domains.nameOf(host, 'host');
    const [links, rules] = [keyScope(name), dependentRulesScope(domainAggregate, name)];
    const hasClaims = async (within: string): Promise<boolean> => (await this.store.countClaims(within, 1)) > 0;
    const { position } = await this.writer.write(name, caller, async (domain) => ({
      events: deleteDomain(existing(domain), { links: await hasClaims(links), rules: await hasClaims(rules) }),
      unclaimed: [{ scope: links }, { scope: rules }],
      releases: [{ scope, name, stream: streamOf(domainAggregate, name) }],
    }));
    return new Stored(undefined, position);
  }
}
