import { Anchor } from '@mantine/core';
import { IconFileText, IconRoute, IconTrash } from '@tabler/icons-react';
import type { Page } from '@waypost/client';
import { Link, useNavigate } from 'react-router';
import { api } from '../api/client';
import { AddButton } from '../controls/buttons';
import { confirmRemoval } from '../feedback/confirm';
import { EmptyState } from '../feedback/states';
import { Time } from '../formatting/format';
import { Caption } from '../formatting/text';
import { useHasRole } from '../session/session';
import type { Column } from '../tables/data-table';
import { PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { PagesScreen } from './pages-screen';

const columns: Column<Page>[] = [
  {
    title: 'Page',
    cell: ({ id, title, markdown }) => (
      <>
        <Anchor component={Link} to={`/pages/${id}`} size="sm" fw={600} lineClamp={2}>
          {title || 'Untitled'}
        </Anchor>
        <Caption lineClamp={1}>{markdown.slice(0, 200)}</Caption>
      </>
    ),
  },
  { title: 'Changed', visibleFrom: 'sm', fitContent: true, cell: ({ updatedAt }) => <Time at={updatedAt} /> },
];

export function PageList() {
  const canEdit = useHasRole('editor');
  const navigate = useNavigate();
  const list = usePaged(['pages'], (cursor) => api.listPages({ cursor, limit: 25 }));
  const remove = ({ id, title }: Page) =>
    confirmRemoval('Delete', 'page', `“${title}” is deleted for good, unless a rule still serves it.`, () =>
      api.deletePage(id),
    );
  const actions = (page: Page) => (
    <>
      <RowAction
        verb="Serve with a rule"
        of={page.title}
        icon={IconRoute}
        onClick={() => void navigate(`/rules/new?page=${page.id}`)}
      />
      <RowAction verb="Delete" of={page.title} icon={IconTrash} onClick={() => remove(page)} />
    </>
  );
  const add = canEdit && (
    <AddButton component={Link} to="/pages/new">
      New page
    </AddButton>
  );
  const empty = (
    <EmptyState title="No pages yet" icon={IconFileText}>
      A page is written in Markdown, and a rule gives it an address.
    </EmptyState>
  );
  return (
    <PagesScreen actions={add}>
      <PagedTable list={list} columns={columns} idOf={(page) => page.id} actions={canEdit && actions} empty={empty} />
    </PagesScreen>
  );
}
