import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { api } from '../../api/client';
import { SecondaryButton } from '../../controls/buttons';
import { EmptyState } from '../../feedback/states';
import { consoleLimits } from '../../limits';
import { useUrlParams } from '../../navigation/url-params';
import { PagedList, usePaged } from '../../tables/paging';
import { states } from '../link';
import { BulkActions } from './bulk-actions';
import { Filters, sorts } from './filters';
import { LinkTable } from './link-table';

interface Props {
  /** Always applies, whatever the URL's filters are. */
  fixedFilter?: { state: 'trashed' } | { broken: true };
  empty: ReactNode;
}

export function LinkList({ fixedFilter, empty }: Props) {
  const params = useUrlParams();
  const filters = {
    q: params.get('q'),
    tag: params.get('tag'),
    domain: params.get('domain'),
    authorId: params.get('authorId'),
    state: params.oneOf('state', states),
  };
  const listQuery = {
    ...filters,
    ...fixedFilter,
    sort: params.oneOf('sort', sorts),
    limit: consoleLimits.linksPerPage,
  };
  const list = usePaged(['links', listQuery], (cursor) => api.listLinks({ ...listQuery, cursor }));
  const [ids, setIds] = useState<string[]>([]);
  const selected = list.query.data?.items.filter(({ id }) => ids.includes(id)) ?? [];
  const clear = () => params.set(Object.fromEntries(Object.keys(filters).map((name) => [name, ''])));
  const clearButton = <SecondaryButton onClick={clear}>Clear the filters</SecondaryButton>;
  const noMatch = <EmptyState title="No link matches" icon={IconSearch} action={clearButton} />;
  const emptyState = Object.values(filters).some(Boolean) ? noMatch : empty;
  return (
    <>
      <Filters withState={!fixedFilter} />
      {selected.length > 0 && <BulkActions links={selected} onDone={() => setIds([])} />}
      <PagedList list={list} empty={emptyState} aria-busy={list.query.isPlaceholderData} style={{ overflow: 'hidden' }}>
        {(links) => <LinkTable links={links} selected={selected.map(({ id }) => id)} onSelect={setIds} />}
      </PagedList>
    </>
  );
}
