import { DomainError } from '../domain-error';
import { limits } from '../limits';
import type { RewriteTag, RewriteTagEvent } from './rewrite-tag';
import type { Rule } from './rule';

export function createRewriteTag(tag: RewriteTag | undefined, pattern: string, tagCount: number): RewriteTagEvent[] {
  if (tag) throw new DomainError('conflict', 'name: this tag exists already.', { field: 'name' });
  if (tagCount >= limits.rewriteTags) {
    throw DomainError.invalid('name', `there can be at most ${limits.rewriteTags} tags`);
  }
  return [{ type: 'RewriteTagCreated', data: { pattern } }];
}

export function changeRewriteTag(tag: RewriteTag | undefined, pattern: string): RewriteTagEvent[] {
  if (!tag) throw DomainError.notFound('rewrite tag');
  return pattern === tag.pattern ? [] : [{ type: 'RewriteTagChanged', data: { pattern } }];
}

export function deleteRewriteTag(
  tag: RewriteTag | undefined,
  [dependent]: readonly Pick<Rule, 'id'>[],
): RewriteTagEvent[] {
  if (!tag) throw DomainError.notFound('rewrite tag');
  if (dependent) {
    throw new DomainError('conflict', `The rule ${dependent.id} uses this tag. Change or delete that first.`);
  }
  return [{ type: 'RewriteTagDeleted', data: {} }];
}
