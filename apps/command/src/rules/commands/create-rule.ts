import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { createRule } from '@waypost/domain';
import { newId } from '@waypost/event-store';
import { requireDomain } from '../../base/auth/principal';
import type { Stored } from '../../base/consistency/stored';
import { Domains } from '../../base/hosts/domains';
import type { Caller } from '../../base/auth/caller';
import { type NewRuleFields, settingsOf } from '../rule-schemas';
import { RuleWriter } from '../rule-writer';

export class CreateRule extends Command<Stored<unknown>> {
  constructor(
    readonly fields: NewRuleFields,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(CreateRule)
export class CreateRuleHandler implements ICommandHandler<CreateRule> {
  constructor(
    private readonly writer: RuleWriter,
    private readonly domains: Domains,
  ) {}

  execute({ fields, caller }: CreateRule): Promise<Stored<unknown>> {
    const domain = this.domains.nameOf(fields.domain);
    requireDomain(caller.actor, domain);
    // Ids grow with time, so as a rank the id puts the rule last.
    const id = newId();
    return this.writer.write(id, { ...caller, ifVersion: undefined }, () => createRule(domain, id, settingsOf(fields)));
  }
}
