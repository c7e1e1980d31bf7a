import { Injectable } from '@nestjs/common';
import { builtInTags } from '@waypost/domain';
import { type Page, pageInMemory, type Paging } from '../base/http/paging';
import { RuleRepository } from '../rules/rule-repository';
import type { TagView } from './rewrite-tag-schemas';

@Injectable()
export class RewriteTagQueries {
  constructor(private readonly rules: RuleRepository) {}

  async list(paging: Paging): Promise<Page<TagView>> {
    await this.rules.refresh();
    const builtIn = [...builtInTags].map(([name, pattern]) => ({ name, pattern, builtIn: true, version: 0 }));
    const added = [...this.rules.tags.values()].map((tag) => ({ ...tag, builtIn: false }));
    return pageInMemory([...builtIn, ...added], paging, (tag) => tag.name);
  }
}
