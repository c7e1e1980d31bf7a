import { refusalOf } from '../../../../test/support/given';
import { parseDestination } from './destination';

it.each([
  'https://example.com/already%20encoded%2Fonce?q=%2525+a',
  'https://example.com/?b=2&a=1&a=1&empty=&flag',
  'https://example.com/app#/route?x=1',
  'https://example.com/?#',
  'https://example.com/100%',
  'http://[2001:db8::1]:8080/',
  'tel:12345',
  'sms:+15550100?body=hi',
])('leaves %s untouched', (url) => expect(parseDestination(url, 'url')).toBe(url));

it.each([
  ['\u00a0 example.com\t\n', 'https://example.com/'],
  ['example.com:81?x=http://a.example', 'https://example.com:81/?x=http://a.example'],
  ['localhost:3000/x', 'https://localhost:3000/x'],
  ['[::1]:3000', 'https://[::1]:3000/'],
  ['münchen.example/straße', 'https://xn--mnchen-3ya.example/stra%C3%9Fe'],
  ['HTTP://Example.COM:80/A B', 'http://example.com/A%20B'],
  ['https://example.com/a\r\nSet-Cookie:x', 'https://example.com/aSet-Cookie:x'],
  ['https://example.com/a\0b\ud800', 'https://example.com/a%00b%EF%BF%BD'],
])('reads %j as %s', (typed, url) => expect(parseDestination(typed, 'url')).toBe(url));

it.each([
  ['', /not a URL/],
  ['word', /not a URL/],
  ['/a/path.html', /not a URL/],
  ['someone@example.com', /not a URL/],
  ['example.com:99999', /not a URL/],
  ['mailto:', /not a URL/],
  ['https://https://example.com', /not a URL/],
  ['javascript:1', /"javascript" is not allowed/],
  ['\u0001JaVa\tScript:alert(1)', /"javascript" is not allowed/],
  ['data:text/html,x', /"data" is not allowed/],
  ['ftp://example.com/', /"ftp" is not allowed/],
])('refuses %j and names the field', (typed, cause) => {
  expect(refusalOf(() => parseDestination(typed, 'fallbackUrl'))).toMatchObject({
    code: 'invalid-url',
    message: expect.stringMatching(cause),
    details: { field: 'fallbackUrl' },
  });
});

it('bounds the URL as it is sent, not just as it was typed', () => {
  const longest = 'https://example.com/'.padEnd(32_768, 'x');
  expect(parseDestination(longest, 'url')).toBe(longest);
  expect(refusalOf(() => parseDestination(`${longest}x`, 'url'))?.message).toMatch(/at most 32768/);
  expect(refusalOf(() => parseDestination(`example.com/${'é'.repeat(6000)}`, 'url'))?.message).toMatch(
    /percent-encoded/,
  );
});

it("accepts the operator's own schemes", () => {
  expect(parseDestination('spotify:track:1', 'url', ['spotify'])).toBe('spotify:track:1');
});
