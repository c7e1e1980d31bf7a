import { Button, Paper } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { api } from '../../api/client';
import { EmptyState, QueryResult } from '../../feedback/states';
import { consoleLimits } from '../../limits';
import { useUrlParams } from '../../navigation/url-params';
import { Pager, usePaged } from '../../tables/paging';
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
  const { query, paging } = usePaged(['links', listQuery], (cursor) => api.listLinks({ ...listQuery, cursor }));
  const [ids, setIds] = useState<string[]>([]);
  const selected = query.data?.items.filter(({ id }) => ids.includes(id)) ?? [];
  const clear = () => params.set(Object.fromEntries(Object.keys(filters).map((name) => [name, ''])));
  const emptyState = Object.values(filters).some(Boolean) ? (
    <EmptyState
      title="No link matches"
      icon={IconSearch}
      action={
        <Button variant="default" onClick={clear}>
          Clear the filters
        </Button>
      }
    />
  ) : (
    empty
  );
  return (
    <>
      <Filters withState={!fixedFilter} />
      {selected.length > 0 && <BulkActions links={selected} onDone={() => setIds([])} />}
      <Paper withBorder aria-busy={query.isPlaceholderData} style={{ overflow: 'hidden' }}>
        <QueryResult query={query}>
          {({ items }) =>
            items.length > 0 ? (
              <LinkTable links={items} selected={selected.map(({ id }) => id)} onSelect={setIds} />
            ) : (
              emptyState
            )
          }
        </QueryResult>
        <Pager paging={paging} />
      </Paper>
    </>
  );
}
