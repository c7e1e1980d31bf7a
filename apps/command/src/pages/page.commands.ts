import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  changePage,
  createPage,
  deletePage,
  DomainError,
  pageAggregate,
  type PageContent,
  requireDomain,
  type Rule,
  streamOf,
  type VirtualPage,
} from '@waypost/domain';
import { newId, Streams } from '@waypost/event-store';
import { checkMarkdown } from '@waypost/pages';
import type { Caller } from '../base/auth/caller';
import { CallerCommand } from '../base/auth/caller-command';
import { dependentRulesScope } from '../base/claims/rule-claims';
import { Stored } from '../base/consistency/stored';
import { RuleRepository } from '../rules/rule-repository';

/** Each page holds a claim in this scope, which is how they are listed. */
export const PAGE_SCOPE = 'page';

export class CreatePage extends CallerCommand<PageContent, Stored<VirtualPage>> {}

@CommandHandler(CreatePage)
export class CreatePageHandler implements ICommandHandler<CreatePage> {
  constructor(private readonly streams: Streams) {}

  async execute({ input: content, caller }: CreatePage): Promise<Stored<VirtualPage>> {
    checkMarkdown(content.markdown);
    const id = newId();
    const { state, position } = await this.streams.create(pageAggregate, id, caller, () => ({
      events: createPage(content),
      claims: [{ scope: PAGE_SCOPE, name: id }],
    }));
    return new Stored(requirePage(state), position);
  }
}

export class ChangePage extends CallerCommand<{ id: string; content: Partial<PageContent> }, Stored<VirtualPage>> {}

@CommandHandler(ChangePage)
export class ChangePageHandler implements ICommandHandler<ChangePage> {
  constructor(
    private readonly streams: Streams,
    private readonly rules: RuleRepository,
  ) {}

  async execute({ input: { id, content }, caller }: ChangePage): Promise<Stored<VirtualPage>> {
    checkMarkdown(content.markdown ?? '');
    const { state, position } = await this.streams.execute(pageAggregate, id, caller, async (page) => {
      const events = changePage(requirePage(page), content);
      await authorizedDependents(this.rules, id, caller);
      return { events };
    });
    return new Stored(requirePage(state), position);
  }
}

export class DeletePage extends CallerCommand<{ id: string }, Stored> {}

@CommandHandler(DeletePage)
export class DeletePageHandler implements ICommandHandler<DeletePage> {
  constructor(
    private readonly streams: Streams,
    private readonly rules: RuleRepository,
  ) {}

  async execute({ input: { id }, caller }: DeletePage): Promise<Stored> {
    const { position } = await this.streams.execute(pageAggregate, id, caller, async (page) => {
      requirePage(page);
      return {
        events: deletePage(await authorizedDependents(this.rules, id, caller)),
        unclaimed: [{ scope: dependentRulesScope(pageAggregate, id) }],
        releases: [{ scope: PAGE_SCOPE, name: id, stream: streamOf(pageAggregate, id) }],
      };
    });
    return new Stored(undefined, position);
  }
}

export function requirePage(page: VirtualPage | undefined): VirtualPage {
  if (!page) throw DomainError.notFound('page');
  return page;
}

/** The rules that serve a page. A change to the page affects all of their domains, so the caller needs access to each. */
async function authorizedDependents(rules: RuleRepository, id: string, { actor }: Caller): Promise<Rule[]> {
  await rules.refresh();
  const dependents = rules.all.filter(({ settings: { action } }) => action.type === 'page' && action.pageId === id);
  for (const rule of dependents) requireDomain(actor, rule.domain);
  return dependents;
}
