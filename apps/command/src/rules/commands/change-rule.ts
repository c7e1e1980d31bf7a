import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { changeRule, DomainError, revertRule, ruleAggregate } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import type { Caller } from '../../base/auth/caller';
import type { Stored } from '../../base/consistency/stored';
import { changesOf, type RuleFields, type RuleView } from '../rule-schemas';
import { requireRule, RuleWriter } from '../rule-writer';

export abstract class RuleCommand<Body> extends Command<Stored<RuleView>> {
  constructor(
    readonly id: string,
    readonly body: Body,
    readonly caller: Caller,
  ) {
    super();
  }
}

export class ChangeRule extends RuleCommand<RuleFields> {}

@CommandHandler(ChangeRule)
export class ChangeRuleHandler implements ICommandHandler<ChangeRule> {
  constructor(private readonly writer: RuleWriter) {}

  execute({ id, body, caller }: ChangeRule): Promise<Stored<RuleView>> {
    return this.writer.write(id, caller, (rule) => changeRule(requireRule(caller.actor, rule), changesOf(body)));
  }
}

export class DeleteRule extends Command<Stored> {
  constructor(
    readonly id: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(DeleteRule)
export class DeleteRuleHandler implements ICommandHandler<DeleteRule> {
  constructor(private readonly writer: RuleWriter) {}

  execute({ id, caller }: DeleteRule): Promise<Stored> {
    return this.writer.delete(id, caller);
  }
}

export class RevertRule extends RuleCommand<{ version: number }> {}

@CommandHandler(RevertRule)
export class RevertRuleHandler implements ICommandHandler<RevertRule> {
  constructor(
    private readonly writer: RuleWriter,
    private readonly streams: Streams,
  ) {}

  execute({ id, body: { version }, caller }: RevertRule): Promise<Stored<RuleView>> {
    return this.writer.write(id, caller, async (found) => {
      const rule = requireRule(caller.actor, found, { includeDeleted: true });
      const { state: earlier } = await this.streams.load(ruleAggregate, id, (event) => event.version <= version);
      if (earlier?.version !== version)
        throw DomainError.invalid('version', `this rule has versions 1 to ${rule.version}`);
      return revertRule(rule, earlier);
    });
  }
}
