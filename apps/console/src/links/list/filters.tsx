import { Checkbox, Group, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import { useMe } from '../../session/session';
import { useAddress } from '../../shared/address';
import { states } from '../link';
import { ScopeFilters } from '../scope-filters';

export const sorts = { newest: 'Newest', oldest: 'Oldest', clicks: 'Most clicks', 'fewest-clicks': 'Fewest clicks' };

const stateChoices = Object.entries(states)
  .filter(([value]) => value !== 'trashed')
  .map(([value, { label }]) => ({ value, label }));

export function Filters({ withState }: { withState: boolean }) {
  const address = useAddress();
  const me = useMe();
  const [typing, setTyping] = useState<string>();
  const [focused, setFocused] = useState(false);
  const search = useDebouncedCallback((q: string) => address.set({ q }, true), 250);
  const q = address.get('q') ?? '';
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
          data={[{ value: '', label: 'Any state' }, ...stateChoices]}
          value={address.get('state') ?? ''}
          onChange={(event) => address.set({ state: event.currentTarget.value })}
        />
      )}
      <NativeSelect
        aria-label="Sort"
        flex="1 1 8rem"
        data={Object.entries(sorts).map(([value, label]) => ({ value, label }))}
        value={address.get('sort') ?? 'newest'}
        onChange={(event) => address.set({ sort: event.currentTarget.value })}
      />
      {me.role !== 'viewer' && (
        <Checkbox
          label="Only mine"
          checked={address.get('authorId') === me.id}
          onChange={(event) => address.set({ authorId: event.currentTarget.checked ? me.id : '' })}
        />
      )}
    </Group>
  );
}
