import { isStorable, limits } from '@waypost/domain';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { seed } from '../../../../test/support/arbitraries';
import { titleLimits } from '../limits';
import { endOfHeadDetector, pageTitle } from './page-title';

it.each([
  ['decodes entities once', '<title>Q&amp;A &eacute;&#x1F600; &amp;lt;</title>', 'Q&A é😀 &lt;'],
  ['folds white space and controls', '<TITLE lang=en>\n a\t\0 b&nbsp;\x1b</TITLE>', 'a b'],
  ['keeps markup as text', '<title>a <b>c</b></title>', 'a <b>c</b>'],
  ['takes the first title', '<title>a</title><title>b</title>', 'a'],
  ['skips comments and scripts', '<!--<title>a</title>--><script>"<title>b</title>"</script><title>c</title>', 'c'],
  ['skips the title of a drawing', '<svg><title>a</title></svg><svg/><title>b</title>', 'b'],
  ['falls back on og:title', '<title> </title><meta property="og:title" content="a &amp; b">', 'a & b'],
  ['returns nothing for a title that was cut off', '<title>a b', undefined],
  ['gives up on a page of endless tags', `${'<b>'.repeat(300_000)}<title>a</title>`, undefined],
  ['cuts between characters', `<title>a${'😀'.repeat(3000)}</title>`, `a${'😀'.repeat(limits.title - 1)}`],
])('%s', (_name, html, title) => {
  expect(pageTitle(Buffer.from(html))).toBe(title);
});

const late = `<!--${' '.repeat(2000)}-->`;

it.each([
  ['the header', 'shift_jis', '日本語', 'text/html; charset="Shift_JIS"', '<meta charset=utf-8>'],
  ['a meta tag', 'koi8-r', 'Привет', 'text/html', '<meta charset=koi8-r>'],
  ['a late meta tag', 'gbk', '中文', '', `${late}<meta http-equiv=content-type content="text/html; charset=gb2312">`],
  ['a byte order mark', 'utf-16le', 'Größe', 'text/html; charset=latin1', '\uFEFF'],
  ['a Latin-1 label, as browsers read it', 'windows-1252', '“5 €”', 'text/html; charset=iso-8859-1', ''],
  ['valid UTF-8', 'utf-8', 'Größe', 'text/html', ''],
  ['invalid UTF-8', 'windows-1252', 'Größe €', 'text/html', ''],
  ['the bytes when the label is unknown', 'utf-8', 'Größe', 'text/html; charset=base64', ''],
])('learns the charset from %s', (_source, charset, title, type, before) => {
  expect(pageTitle(iconv.encode(`${before}<title>${title}</title>`, charset), type)).toBe(title);
});

it('reads ISO-2022-JP', () => {
  expect(pageTitle(Buffer.from('<title>\x1b$BF|K\\\x1b(B</title>'), 'text/html; charset=iso-2022-jp')).toBe('日本');
});

it('returns storable text for any bytes under any label', () => {
  const labels = fc.constantFrom('utf-8', 'utf-16', 'big5', 'x-user-defined', 'iso-2022-kr', 'x-mac-cyrillic', 'none');
  fc.assert(
    fc.property(fc.uint8Array(), labels, (bytes, label) => {
      const page = Buffer.concat([Buffer.from('<title>&#0;&#xD800;'), bytes, Buffer.from('</title>')]);
      expect(isStorable(pageTitle(page, `text/html; charset=${label}`) ?? '')).toBe(true);
    }),
    { seed },
  );
});

it('has read enough once the title and the head have ended, wherever the chunks are split', () => {
  const enough = endOfHeadDetector();
  const chunks = ['<title>a</ti', 'tle></he', 'ad>'];
  expect(chunks.map((chunk) => enough(Buffer.from(chunk)))).toEqual([false, false, true]);
});

it('finds a title that is the last tag it reads, and none after that', () => {
  const asTag = (nth: number) => pageTitle(Buffer.from(`${'<br>'.repeat(nth - 1)}<title>a</title>`));
  const { maxTags } = titleLimits;
  expect([asTag(maxTags), asTag(maxTags + 1)]).toEqual(['a', undefined]);
});
