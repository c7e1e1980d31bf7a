import { DomainError } from '../domain-error';
import type { Rule } from '../rules/rule';
import { differences } from '../values';
import type { PageContent, PageEvent, VirtualPage } from './page';

export function createPage(content: PageContent): PageEvent[] {
  return [{ type: 'PageCreated', data: content }];
}

export function changePage(page: VirtualPage, content: Partial<PageContent>): PageEvent[] {
  const data = differences<PageContent>(page, content);
  return Object.keys(data).length > 0 ? [{ type: 'PageChanged', data }] : [];
}

export function deletePage([dependent]: readonly Pick<Rule, 'id'>[]): PageEvent[] {
  if (dependent) {
    throw new DomainError('conflict', `The rule ${dependent.id} serves this page. Change or delete that first.`);
  }
  return [{ type: 'PageDeleted', data: {} }];
}
