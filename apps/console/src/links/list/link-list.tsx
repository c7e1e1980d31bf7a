import { Button, Paper } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { api, ask } from '../../api/client';
import { useAddress } from '../../shared/address';
import { Pager, usePaged } from '../../shared/paging';
import { Empty, Loaded } from '../../shared/states';
import { states } from '../link';
import { BulkActions } from './bulk-actions';
import { Filters, sorts } from './filters';
import { LinkTable } from './link-table';

const pageSize = 50;

interface Props {
  /** What this list is about, whatever the address says. */
  only?: { state: 'trashed' } | { broken: 'true' };
  empty: ReactNode;
}

export function LinkList({ only, empty }: Props) {
  const address = useAddress();
  const filters = {
    q: address.get('q'),
    tag: address.get('tag'),
    domain: address.get('domain'),
    authorId: address.get('authorId'),
    state: address.oneOf('state', states),
  };
  const asked = { ...filters, ...only, sort: address.oneOf('sort', sorts), limit: pageSize };
  const { query, paging } = usePaged(['links', asked], (cursor) =>
    ask(api.GET('/v1/links', { params: { query: { ...asked, cursor } } })),
  );
  const [ids, setIds] = useState<string[]>([]);
  const selected = query.data?.items.filter(({ id }) => ids.includes(id)) ?? [];
  const clear = () => address.set(Object.fromEntries(Object.keys(filters).map((name) => [name, ''])));
  const nothing = Object.values(filters).some(Boolean) ? (
    <Empty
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
      <Filters withState={!only} />
      {selected.length > 0 && <BulkActions links={selected} onDone={() => setIds([])} />}
      <Paper withBorder aria-busy={query.isPlaceholderData} style={{ overflow: 'hidden' }}>
        <Loaded query={query}>
          {({ items }) =>
            items.length > 0 ? (
              <LinkTable links={items} selected={selected.map(({ id }) => id)} onSelect={setIds} />
            ) : (
              nothing
            )
          }
        </Loaded>
        <Pager paging={paging} />
      </Paper>
    </>
  );
}
