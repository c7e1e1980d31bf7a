import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { createRule, requireDomain } from '@waypost/domain';
import { newId } from '@waypost/event-store';
import type { Caller } from '../../base/auth/caller';
import type { Stored } from '../../base/consistency/stored';
import { Domains } from '../../base/hosts/domains';
import { type NewRuleFields, type RuleView, settingsOf } from '../rule-schemas';
import { RuleWriter } from '../rule-writer';

export class CreateRule extends Command<Stored<RuleView>> {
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

  execute({ fields, caller }: CreateRule): Promise<Stored<RuleView>> {
    const domain = this.domains.nameOf(fields.domain);
    requireDomain(caller.actor, domain);
    // Ids increase with time, so using the id as the rank puts the rule last.
    const id = newId();
    return this.writer.write(id, { ...caller, ifVersion: undefined }, () => createRule(domain, id, settingsOf(fields)));
  }
}
