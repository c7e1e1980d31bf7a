import type { Domain, Rule } from '@waypost/domain';
import { RuleChecker } from './rule-checker';

it('rests a rule on its tag, also if the tag is deleted while the page is looked up', async () => {
  const tags = new Map([['shop', { version: 1 }]]);
  const book = { tags, counts: { rules: 0, wildcards: 0 } };
  const streams = { load: () => Promise.resolve({ state: tags.delete('shop'), version: 3 }) };
  const checker = new RuleChecker(book as never, {} as never, streams as never, {} as never);
  jest.spyOn(checker, 'compile').mockReturnValue(undefined as never);
  const settings = { syntax: 'structure', pattern: '/%shop%', action: { type: 'page', pageId: 'p' } };
  const domain = { name: 'default', version: 0, settings: {} } as Domain;
  const { preconditions } = await checker.checkNew({ settings } as Rule, domain, book.counts);
  expect(preconditions.map(({ version }) => version).sort()).toEqual([0, 1, 3]);
});
