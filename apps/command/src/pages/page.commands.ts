import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  changePage,
  pageAggregate,
  type PageContent,
  type PageEvent,
  DomainError,
  streamOf,
  type VirtualPage,
} from '@waypost/domain';
import { newId, Streams } from '@waypost/event-store';
import { checkMarkdown } from '@waypost/pages';
import { requireDomain } from '../base/auth/principal';
import { Stored } from '../base/consistency/stored';
import type { Caller } from '../base/auth/caller';
import { RuleRepository } from '../rules/rule-repository';
import { dependentRulesScope } from '../base/claims/rule-claims';

type Result = Stored<VirtualPage | undefined>;

/** Each page holds a claim in this scope, which is how they are listed. */
export const PAGE_SCOPE = 'page';

export class CreatePage extends Command<Result> {
  constructor(
    readonly content: PageContent,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(CreatePage)
export class CreatePageHandler implements ICommandHandler<CreatePage> {
  constructor(private readonly streams: Streams) {}

  async execute({ content, caller }: CreatePage): Promise<Result> {
    checkMarkdown(content.markdown);
    const id = newId();
    const events: PageEvent[] = [{ type: 'PageCreated', data: content }];
    const { state, position } = await this.streams.create(pageAggregate, id, caller, () => ({
      events,
      claims: [{ scope: PAGE_SCOPE, name: id }],
    }));
    return new Stored(state, position);
  }
}

/** Without content, deletes the page. */
export class ChangePage extends Command<Result> {
  constructor(
    readonly id: string,
    readonly content: Partial<PageContent> | undefined,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(ChangePage)
export class ChangePageHandler implements ICommandHandler<ChangePage> {
  constructor(
    private readonly streams: Streams,
    private readonly book: RuleRepository,
  ) {}

  async execute({ id, content, caller }: ChangePage): Promise<Result> {
    checkMarkdown(content?.markdown ?? '');
    const { state, position } = await this.streams.execute(pageAggregate, id, caller, async (page) => {
      if (!page) throw DomainError.notFound('page');
      await this.book.refresh();
      // A page belongs to no domain, but changing it changes every domain that serves it.
      const users = this.book.all.filter(({ settings: { action } }) => action.type === 'page' && action.pageId === id);
      for (const rule of users) requireDomain(caller.actor, rule.domain);
      if (content) return { events: changePage(page, content) };

      if (users[0])
        throw new DomainError('conflict', `The rule ${users[0].id} serves this page. Change or delete that first.`);
      const events: PageEvent[] = [{ type: 'PageDeleted', data: {} }];
      return {
        events,
        unclaimed: [{ scope: dependentRulesScope(pageAggregate, id) }],
        releases: [{ scope: PAGE_SCOPE, name: id, stream: streamOf(pageAggregate, id) }],
      };
    });
    return new Stored(state, position);
  }
}
