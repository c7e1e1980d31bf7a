import { refusalOf } from '../../../test/support/given';
import { checkMarkdown, pageRoute } from './page-route';
import { virtualPage } from './virtual-page';

const show = (markdown: string, sku: string) =>
  virtualPage(pageRoute({ title: '', markdown }), new Map([['sku', sku]])).content;

it.each([
  ['https://shop.example/p/{{sku}}?a={{sku}}', 'https://shop.example/p/a%2F%22b?a=a%2F%22b'],
  ['/p/{{sku}}', '/p/a%2F%22b'],
  ['https://{{sku}}/', 'https://%7B%7Bsku%7D%7D/'],
  ['https://shop.example{{sku}}/', 'https://shop.example%7B%7Bsku%7D%7D/'],
  ['/{{sku}}/other.example', '/%7B%7Bsku%7D%7D/other.example'],
  ['{{sku}}', '%7B%7Bsku%7D%7D'],
])('fills the address %s only where a capture cannot choose the host', (address, href) => {
  expect(show(`[buy](${address})`, 'a/%22b')).toContain(`href="${href}"`);
});

it('does not multiply a long path by many placeholders', () => {
  expect(show('{{sku}}'.repeat(10_000), 'x'.repeat(30_000)).length).toBeLessThan(300_000);
});

it('rejects Markdown that renders too large, and shows it as text if it is stored already', () => {
  const markdown = `[a]: https://example.com/${'x'.repeat(49_000)}\n\n${'[a] '.repeat(12_000)}`;
  expect(refusalOf(() => checkMarkdown(markdown))?.details.field).toBe('markdown');
  expect(pageRoute({ title: '', markdown }).html).toBe(`<pre>${markdown}</pre>`);
});
