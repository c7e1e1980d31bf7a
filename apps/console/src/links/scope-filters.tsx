import { Select } from '@mantine/core';
import { useState } from 'react';
import { DomainSelect } from '../controls/domain-select';
import { consoleLimits } from '../limits';
import { useUrlParams } from '../navigation/url-params';
import { useTagNames } from './tags';

/** Selects for the `tag` and `domain` parameters of the URL. */
export function ScopeFilters() {
  const params = useUrlParams();
  const [wanted, setWanted] = useState(false);
  const tag = params.get('tag');
  const tags = new Set([...(tag ? [tag] : []), ...useTagNames(wanted)]);
  return (
    <>
      <Select
        aria-label="Tag"
        placeholder="Any tag"
        flex="1 1 8rem"
        searchable
        clearable
        clearButtonProps={{ 'aria-label': 'Any tag' }}
        limit={consoleLimits.tagsShown}
        nothingFoundMessage="No such tag"
        data={[...tags]}
        value={tag ?? null}
        onFocus={() => setWanted(true)}
        onChange={(value) => params.set({ tag: value ?? '' })}
      />
      <DomainSelect
        aria-label="Filter by domain"
        flex="1 1 8rem"
        blank="Any domain"
        value={params.get('domain')}
        onChange={(domain) => params.set({ domain })}
      />
    </>
  );
}
