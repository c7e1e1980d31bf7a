import { TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import { useUrlParam } from '../navigation/url-params';

/** A search box whose text is the `q` parameter of the URL. */
export function ListSearch({ label }: { label: string }) {
  const [q = '', setQ] = useUrlParam('q');
  const [typing, setTyping] = useState<string>();
  const search = useDebouncedCallback(setQ, 250);
  return (
    <TextInput
      type="search"
      aria-label={label}
      placeholder={label}
      leftSection={<IconSearch size={16} aria-hidden />}
      flex="1 1 14rem"
      maxLength={500}
      value={typing ?? q}
      onChange={({ target }) => {
        setTyping(target.value);
        search(target.value);
      }}
      onBlur={() => {
        search.flush();
        setTyping(undefined);
      }}
    />
  );
}
