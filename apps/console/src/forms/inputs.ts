import { TextInput } from '@mantine/core';

/** Props for an input that takes code or a URL, which a phone must not autocorrect. */
export const monospace = {
  styles: { input: { fontFamily: 'var(--mantine-font-family-monospace)' } },
  spellCheck: false,
  autoCapitalize: 'none',
  autoComplete: 'off',
};

export const CodeInput = TextInput.withProps(monospace);
export const UrlInput = TextInput.withProps({ ...monospace, inputMode: 'url' });
