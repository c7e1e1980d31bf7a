import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  builtInTags,
  changeRewriteTag,
  createRewriteTag,
  deleteRewriteTag,
  DomainError,
  requireAllDomains,
  rewriteTagAggregate,
  type Rule,
} from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { checkTagPattern, CompiledRule, usesTag } from '@waypost/routing';
import type { Caller } from '../base/auth/caller';
import { CallerCommand } from '../base/auth/caller-command';
import { dependentRulesScope } from '../base/claims/rule-claims';
import { Stored } from '../base/consistency/stored';
import { RuleRepository } from '../rules/rule-repository';
import type { TagView } from './rewrite-tag-schemas';

interface TagToSave {
  mode: 'create' | 'change';
  name: string;
  pattern: string;
}

export class SaveRewriteTag extends CallerCommand<TagToSave, Stored<TagView>> {}

@CommandHandler(SaveRewriteTag)
export class SaveRewriteTagHandler implements ICommandHandler<SaveRewriteTag> {
  constructor(
    private readonly streams: Streams,
    private readonly rules: RuleRepository,
  ) {}

  async execute({ input: { mode, name, pattern }, caller }: SaveRewriteTag): Promise<Stored<TagView>> {
    requireEditable(name, caller);
    const { state, position } = await this.streams.execute(rewriteTagAggregate, name, caller, async (tag) => {
      const dependents = await rulesUsing(this.rules, name);
      const events =
        mode === 'create' ? createRewriteTag(tag, pattern, this.rules.tags.size) : changeRewriteTag(tag, pattern);
      checkTagPattern(pattern);
      // Compiling throws if the new pattern would break a rule that uses the tag.
      const tags = new Map(this.rules.table.tags).set(name, pattern);
      for (const { id, domain, rank, settings } of dependents)
        new CompiledRule({ id, domain, rank, ...settings }, tags);
      return { events };
    });
    if (!state) throw DomainError.notFound('rewrite tag');
    return new Stored({ ...state, builtIn: false }, position);
  }
}

export class DeleteRewriteTag extends CallerCommand<{ name: string }, Stored> {}

@CommandHandler(DeleteRewriteTag)
export class DeleteRewriteTagHandler implements ICommandHandler<DeleteRewriteTag> {
  constructor(
    private readonly streams: Streams,
    private readonly rules: RuleRepository,
  ) {}

  async execute({ input: { name }, caller }: DeleteRewriteTag): Promise<Stored> {
    requireEditable(name, caller);
    const { position } = await this.streams.execute(rewriteTagAggregate, name, caller, async (tag) => ({
      events: deleteRewriteTag(tag, await rulesUsing(this.rules, name)),
      unclaimed: [{ scope: dependentRulesScope(rewriteTagAggregate, name) }],
    }));
    return new Stored(undefined, position);
  }
}

/** Rules of every domain can use a tag, so only a caller with access to all domains may change one. */
function requireEditable(name: string, { actor }: Caller): void {
  requireAllDomains(actor);
  if (builtInTags.has(name)) throw new DomainError('conflict', `name: %${name}% is built in.`, { field: 'name' });
}

async function rulesUsing(rules: RuleRepository, name: string): Promise<Rule[]> {
  await rules.refresh();
  return rules.all.filter((rule) => usesTag(rule.settings, name));
}
