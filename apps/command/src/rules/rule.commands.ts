import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  changeRule,
  createRule,
  deleteRule,
  DomainError,
  moveRule,
  requireDomain,
  revertRule,
  ruleAggregate,
  type RulePlacement,
} from '@waypost/domain';
import { newId, randomBase36, Streams } from '@waypost/event-store';
import { CallerCommand } from '../base/auth/caller-command';
import { Stored } from '../base/consistency/stored';
import { Domains } from '../base/hosts/domains';
import { RuleRepository } from './rule-repository';
import { changesOf, type NewRuleFields, type RuleFields, type RuleView, settingsOf } from './rule-schemas';
import { requireRule, RuleWriter } from './rule-writer';

export class CreateRule extends CallerCommand<NewRuleFields, Stored<RuleView>> {}

@CommandHandler(CreateRule)
export class CreateRuleHandler implements ICommandHandler<CreateRule> {
  constructor(
    private readonly writer: RuleWriter,
    private readonly domains: Domains,
  ) {}

  execute({ input, caller }: CreateRule): Promise<Stored<RuleView>> {
    const domain = this.domains.nameOf(input.domain);
    requireDomain(caller.actor, domain);
    // Ids increase with time, so using the id as the rank puts the rule last.
    const id = newId();
    return this.writer.write(id, { ...caller, ifVersion: undefined }, () => createRule(domain, id, settingsOf(input)));
  }
}

export class ChangeRule extends CallerCommand<{ id: string; fields: RuleFields }, Stored<RuleView>> {}

@CommandHandler(ChangeRule)
export class ChangeRuleHandler implements ICommandHandler<ChangeRule> {
  constructor(private readonly writer: RuleWriter) {}

  execute({ input: { id, fields }, caller }: ChangeRule): Promise<Stored<RuleView>> {
    return this.writer.write(id, caller, (rule) => changeRule(requireRule(caller.actor, rule), changesOf(fields)));
  }
}

export class MoveRule extends CallerCommand<{ id: string; place: RulePlacement }, Stored<RuleView>> {}

@CommandHandler(MoveRule)
export class MoveRuleHandler implements ICommandHandler<MoveRule> {
  constructor(
    private readonly writer: RuleWriter,
    private readonly rules: RuleRepository,
  ) {}

  execute({ input: { id, place }, caller }: MoveRule): Promise<Stored<RuleView>> {
    return this.writer.write(id, caller, (rule) =>
      moveRule(requireRule(caller.actor, rule), place, this.rules.all, { last: newId(), suffix: randomBase36(4) }),
    );
  }
}

export class RevertRule extends CallerCommand<{ id: string; version: number }, Stored<RuleView>> {}

@CommandHandler(RevertRule)
export class RevertRuleHandler implements ICommandHandler<RevertRule> {
  constructor(
    private readonly writer: RuleWriter,
    private readonly streams: Streams,
  ) {}

  execute({ input: { id, version }, caller }: RevertRule): Promise<Stored<RuleView>> {
    return this.writer.write(id, caller, async (found) => {
      const rule = requireRule(caller.actor, found, { includeDeleted: true });
      const { state: earlier } = await this.streams.load(ruleAggregate, id, (event) => event.version <= version);
      if (earlier?.version === version) return revertRule(rule, earlier);
      throw DomainError.invalid('version', `this rule has versions 1 to ${rule.version}`);
    });
  }
}

export class DeleteRule extends CallerCommand<{ id: string }, Stored> {}

@CommandHandler(DeleteRule)
export class DeleteRuleHandler implements ICommandHandler<DeleteRule> {
  constructor(private readonly writer: RuleWriter) {}

  async execute({ input: { id }, caller }: DeleteRule): Promise<Stored> {
    const { position } = await this.writer.execute(id, caller, (rule) => {
      requireRule(caller.actor, rule);
      return deleteRule();
    });
    return new Stored(undefined, position);
  }
}
