/** For an input that takes code or an address, which a phone must not correct. */
export const monospace = {
  styles: { input: { fontFamily: 'var(--mantine-font-family-monospace)' } },
  spellCheck: false,
  autoCapitalize: 'none',
  autoComplete: 'off',
};
