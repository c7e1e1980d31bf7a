import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { builtInTags } from '@waypost/domain';
import { type Page, pageInMemory, type Paging } from '../base/http/paging';
import { RuleRepository } from '../rules/rule-repository';
import type { TagView } from './rewrite-tag-schemas';

export class ListRewriteTags extends Query<Page<TagView>> {
  constructor(readonly paging: Paging) {
    super();
  }
}

@QueryHandler(ListRewriteTags)
export class ListRewriteTagsHandler implements IQueryHandler<ListRewriteTags> {
  constructor(private readonly rules: RuleRepository) {}

  async execute({ paging }: ListRewriteTags): Promise<Page<TagView>> {
    await this.rules.refresh();
    const builtIn = [...builtInTags].map(([name, pattern]) => ({ name, pattern, builtIn: true, version: 0 }));
    const added = [...this.rules.tags.values()].map((tag) => ({ ...tag, builtIn: false }));
    return pageInMemory([...builtIn, ...added], paging, (tag) => tag.name);
  }
}
