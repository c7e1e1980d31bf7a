import { Anchor, Button, Text } from '@mantine/core';
import { IconFileText, IconPlus, IconRoute, IconTrash } from '@tabler/icons-react';
import { Link, useNavigate } from 'react-router';
import { api, ask, type Schemas } from '../api/client';
import { useMay } from '../session/session';
import { confirm } from '../shared/confirm';
import { Time } from '../shared/format';
import { type Column, PagedTable, RowAction } from '../shared/paged-table';
import { usePaged } from '../shared/paging';
import { useAct } from '../shared/saving';
import { Empty } from '../shared/states';
import { PagesScreen } from './pages-screen';

type Page = Schemas['Page'];

const columns: Column<Page>[] = [
  {
    title: 'Page',
    cell: ({ id, title, markdown }) => (
      <>
        <Anchor component={Link} to={`/pages/${id}`} size="sm" fw={600} lineClamp={2}>
          {title || 'Untitled'}
        </Anchor>
        <Text size="xs" c="dimmed" lineClamp={1}>
          {markdown.slice(0, 200)}
        </Text>
      </>
    ),
  },
  { title: 'Changed', minor: true, tight: true, cell: ({ updatedAt }) => <Time at={updatedAt} /> },
];

export function PageList() {
  const mayEdit = useMay('editor');
  const act = useAct();
  const navigate = useNavigate();
  const list = usePaged(['pages'], (cursor) => ask(api.GET('/v1/pages', { params: { query: { cursor, limit: 25 } } })));
  const remove = ({ id, title }: Page) =>
    confirm({
      title: 'Delete this page?',
      message: `“${title}” is deleted for good, unless a rule still serves it.`,
      action: 'Delete page',
      onConfirm: () => act(() => ask(api.DELETE('/v1/pages/{id}', { params: { path: { id } } }))),
    });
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
  const add = mayEdit && (
    <Button component={Link} to="/pages/new" leftSection={<IconPlus size={16} />}>
      New page
    </Button>
  );
  const empty = (
    <Empty title="No pages yet" icon={IconFileText}>
      A page is written in Markdown, and a rule gives it an address.
    </Empty>
  );
  return (
    <PagesScreen actions={add}>
      <PagedTable list={list} columns={columns} idOf={(page) => page.id} actions={mayEdit && actions} empty={empty} />
    </PagesScreen>
  );
}
