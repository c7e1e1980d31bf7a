import { changePage, deletePage } from './page-decisions';

const content = { title: 'Hello', markdown: 'Text' };

it('records only what changes in a page', () => {
  const page = { id: 'p', version: 1, createdAt: '', updatedAt: '', ...content };
  expect(changePage(page, content)).toEqual([]);
  expect(changePage(page, { title: 'Hello', markdown: 'New' })).toEqual([
    { type: 'PageChanged', data: { markdown: 'New' } },
  ]);
});

it('deletes a page only if no rule serves it', () => {
  expect(deletePage([])).toEqual([{ type: 'PageDeleted', data: {} }]);
  expect(() => deletePage([{ id: 'r1' }])).toThrow(/rule r1 serves this page/);
});
