import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  builtInTags,
  limits,
  DomainError,
  type RewriteTag,
  rewriteTagAggregate,
  type RewriteTagEvent,
  text,
} from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { checkTagPattern, CompiledRule, usesTag } from '@waypost/routing';
import { z } from 'zod';
import { requireAllDomains } from '../base/auth/principal';
import { Stored } from '../base/consistency/stored';
import type { Caller } from '../base/auth/caller';
import { RuleRepository } from '../rules/rule-repository';
import { dependentRulesScope } from '../base/claims/rule-claims';

/** With or without its percent signs. */
export const tagNameSchema = z
  .string()
  .overwrite((name) => name.replace(/^%(.*)%$/, '$1'))
  .regex(/^[a-z_][\w-]{0,99}$/i, 'must be a name of letters, digits, _ and -, such as shop')
  .regex(/^(?![\da-f]{2}$|suffix$)/i, 'would be mistaken for a percent-encoded byte, or for %suffix%');

export const tagChangesSchema = z.strictObject({
  pattern: text(limits.pattern).min(1).describe('A regex, such as [a-z]+.'),
});
export const newTagSchema = tagChangesSchema.extend({ name: tagNameSchema });
export const tagViewSchema = z
  .object({ name: z.string(), pattern: z.string(), builtIn: z.boolean(), version: z.int() })
  .meta({ id: 'RewriteTag' });

export type TagView = z.output<typeof tagViewSchema>;

export class WriteTag extends Command<Stored<TagView | undefined>> {
  constructor(
    readonly name: string,
    readonly event: RewriteTagEvent,
    readonly caller: Caller,
  ) {
    super();
  }
}

/** Tags belong to no domain: every structure can use every tag. */
@CommandHandler(WriteTag)
export class WriteTagHandler implements ICommandHandler<WriteTag> {
  constructor(
    private readonly streams: Streams,
    private readonly book: RuleRepository,
  ) {}

  async execute({ name, event, caller }: WriteTag): Promise<Stored<TagView | undefined>> {
    requireAllDomains(caller.actor);
    if (builtInTags.has(name)) throw new DomainError('conflict', `name: %${name}% is built in.`, { field: 'name' });
    const { state, position } = await this.streams.execute(rewriteTagAggregate, name, caller, async (tag) => {
      await this.book.refresh();
      const unclaimed =
        event.type === 'RewriteTagDeleted' ? [{ scope: dependentRulesScope(rewriteTagAggregate, name) }] : [];
      return { events: this.decide(name, tag, event), unclaimed };
    });
    return new Stored(state && { ...state, builtIn: false }, position);
  }

  private decide(name: string, tag: RewriteTag | undefined, event: RewriteTagEvent): RewriteTagEvent[] {
    if (event.type === 'RewriteTagCreated') {
      if (tag) throw new DomainError('conflict', 'name: this tag exists already.', { field: 'name' });
      if (this.book.tags.size >= limits.rewriteTags)
        throw DomainError.invalid('name', `there can be at most ${limits.rewriteTags} tags`);
    } else if (!tag) throw DomainError.notFound('rewrite tag');

    const users = this.book.all.filter((rule) => usesTag(rule.settings, name));
    if (event.type === 'RewriteTagDeleted') {
      if (users[0])
        throw new DomainError('conflict', `The rule ${users[0].id} uses this tag. Change or delete that first.`);
      return [event];
    }
    checkTagPattern(event.data.pattern);
    const tags = new Map(this.book.table.tags).set(name, event.data.pattern);
    for (const rule of users) new CompiledRule({ ...rule, ...rule.settings }, tags);
    return event.data.pattern === tag?.pattern ? [] : [event];
  }
}
