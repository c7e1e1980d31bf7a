import { NativeSelect, Select } from '@mantine/core';
import { useState } from 'react';
import { useDomains } from '../api/domains';
import { useAddress } from '../shared/address';
import { useTagNames } from './tags';

/** The `tag` and `domain` of the address. */
export function ScopeFilters() {
  const address = useAddress();
  const [wanted, setWanted] = useState(false);
  const tag = address.get('tag');
  const tags = new Set([...(tag ? [tag] : []), ...useTagNames(wanted)]);
  const hosts = useDomains().data?.map(({ host }) => host) ?? [];
  return (
    <>
      <Select
        aria-label="Tag"
        placeholder="Any tag"
        flex="1 1 8rem"
        searchable
        clearable
        clearButtonProps={{ 'aria-label': 'Any tag' }}
        limit={50}
        nothingFoundMessage="No such tag"
        data={[...tags]}
        value={tag ?? null}
        onFocus={() => setWanted(true)}
        onChange={(value) => address.set({ tag: value ?? '' })}
      />
      {hosts.length > 1 && (
        <NativeSelect
          aria-label="Filter by domain"
          flex="1 1 8rem"
          data={[{ value: '', label: 'Any domain' }, ...hosts]}
          value={address.get('domain') ?? ''}
          onChange={(event) => address.set({ domain: event.currentTarget.value })}
        />
      )}
    </>
  );
}
