import { Checkbox, Group, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import { toOptions } from '../../forms/options';
import { useUrlParams } from '../../navigation/url-params';
import { useMe } from '../../session/session';
import { states } from '../link';
import { ScopeFilters } from '../scope-filters';

export const sorts = { newest: 'Newest', oldest: 'Oldest', clicks: 'Most clicks', 'fewest-clicks': 'Fewest clicks' };

const stateChoices = toOptions({ '': 'Any state', ...states }).filter(({ value }) => value !== 'trashed');

export function Filters({ withState }: { withState: boolean }) {
  const params = useUrlParams();
  const me = useMe();
  const [typing, setTyping] = useState<string>();
  const [focused, setFocused] = useState(false);
  const search = useDebouncedCallback((q: string) => params.set({ q }, true), 250);
  const q = params.get('q') ?? '';
  if (!focused && typing === q) setTyping(undefined);
  return (
    <Group gap="xs" role="search">
      <TextInput
        type="search"
        aria-label="Search links"
        placeholder="Search keys, URLs, titles, notes and tags"
        flex="5 1 16rem"
        leftSection={<IconSearch size={16} />}
        value={typing ?? q}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
        onChange={({ currentTarget: { value } }) => {
          setTyping(value);
          search(value);
        }}
      />
      <ScopeFilters />
      {withState && (
        <NativeSelect
          aria-label="State"
          flex="1 1 8rem"
          data={stateChoices}
          value={params.get('state') ?? ''}
          onChange={(event) => params.set({ state: event.currentTarget.value })}
        />
      )}
      <NativeSelect
        aria-label="Sort"
        flex="1 1 8rem"
        data={toOptions(sorts)}
        value={params.get('sort') ?? 'newest'}
        onChange={(event) => params.set({ sort: event.currentTarget.value })}
      />
      {me.role !== 'viewer' && (
        <Checkbox
          label="Only mine"
          checked={params.get('authorId') === me.id}
          onChange={(event) => params.set({ authorId: event.currentTarget.checked ? me.id : '' })}
        />
      )}
    </Group>
  );
}
