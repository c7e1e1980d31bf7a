import { hashPassword, verifyPassword } from './passwords';

it('accepts only the right password, however its accents are composed', async () => {
  const stored = await hashPassword('caf\u00e9');
  const guesses = ['caf\u00e9', 'cafe\u0301', 'cafe'];
  expect(await Promise.all(guesses.map((guess) => verifyPassword(guess, stored)))).toEqual([true, true, false]);
});

it('goes on hashing after more failures than it runs at once', async () => {
  const results = await Promise.allSettled([1, 2, 3].map(() => verifyPassword('guess', 'scrypt$3$8$1$salt$hash')));
  expect(results.map(({ status }) => status)).toEqual(['rejected', 'rejected', 'rejected']);
  expect(await hashPassword('password')).toMatch(/^scrypt\$/);
});
