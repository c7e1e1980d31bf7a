import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { changeRule, deleteRule, DomainError, revertRule, ruleAggregate } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import type { Stored } from '../../base/consistency/stored';
import type { Caller } from '../../base/auth/caller';
import { changesOf, type RuleFields } from '../rule-schemas';
import { requireRule, RuleWriter } from '../rule-writer';

export abstract class RuleCommand<Body = undefined> extends Command<Stored<unknown>> {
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

  execute({ id, body, caller }: ChangeRule): Promise<Stored<unknown>> {
    return this.writer.write(id, caller, (rule) => changeRule(requireRule(caller.actor, rule), changesOf(body)));
  }
}

export class DeleteRule extends RuleCommand {}

@CommandHandler(DeleteRule)
export class DeleteRuleHandler implements ICommandHandler<DeleteRule> {
  constructor(private readonly writer: RuleWriter) {}

  execute({ id, caller }: DeleteRule): Promise<Stored<unknown>> {
    return this.writer.write(id, caller, (rule) => {
      requireRule(caller.actor, rule);
      return deleteRule();
    });
  }
}

export class RevertRule extends RuleCommand<{ version: number }> {}

@CommandHandler(RevertRule)
export class RevertRuleHandler implements ICommandHandler<RevertRule> {
  constructor(
    private readonly writer: RuleWriter,
    private readonly streams: Streams,
  ) {}

  execute({ id, body: { version }, caller }: RevertRule): Promise<Stored<unknown>> {
    return this.writer.write(id, caller, async (found) => {
      const rule = requireRule(caller.actor, found, { evenDeleted: true });
      const { state: earlier } = await this.streams.load(ruleAggregate, id, (event) => event.version <= version);
      if (earlier?.version !== version)
        throw DomainError.invalid('version', `this rule has versions 1 to ${rule.version}`);
      return revertRule(rule, earlier);
    });
  }
}
