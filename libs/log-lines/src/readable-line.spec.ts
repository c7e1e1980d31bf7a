import { readableLine } from './readable-line';

const time = new Date(2030, 0, 1, 9, 5, 7).toISOString();

it('formats a line with its request id and its stack', () => {
  const line = JSON.stringify({ time, level: 'error', context: 'API', requestId: 'r1', msg: 'No', stack: '  at x' });
  expect(readableLine('command', line)).toBe('09:05:07 command   error API: No [r1]\n  at x');
});

it.each([JSON.stringify({ time, level: 'warn', msg: '\x1b[2J\r' }), '\x1b[2J\r'])(
  'replaces terminal escape sequences (%#)',
  (line) => expect(readableLine('redirect', line)).toMatch(/ \uFFFD\[2J\uFFFD$/),
);
