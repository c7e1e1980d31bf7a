import { limits } from '../limits';
import { changeRewriteTag, createRewriteTag, deleteRewriteTag } from './rewrite-tag-decisions';

const tag = { name: 'sku', pattern: '[A-Z]+', version: 1 };

it('creates a tag only under a free name and within the limit', () => {
  expect(createRewriteTag(undefined, 'a', limits.rewriteTags - 1)).toEqual([
    { type: 'RewriteTagCreated', data: { pattern: 'a' } },
  ]);
  expect(() => createRewriteTag(undefined, 'a', limits.rewriteTags)).toThrow(/at most/);
  expect(() => createRewriteTag(tag, 'a', 1)).toThrow(/exists already/);
});

it('records a pattern only if it differs', () => {
  expect(changeRewriteTag(tag, tag.pattern)).toEqual([]);
  expect(changeRewriteTag(tag, 'a')).toEqual([{ type: 'RewriteTagChanged', data: { pattern: 'a' } }]);
  expect(() => changeRewriteTag(undefined, 'a')).toThrow(/no such/);
});

it('deletes a tag only if no rule uses it', () => {
  expect(deleteRewriteTag(tag, [])).toEqual([{ type: 'RewriteTagDeleted', data: {} }]);
  expect(() => deleteRewriteTag(tag, [{ id: 'r1' }])).toThrow(/rule r1 uses this tag/);
});
