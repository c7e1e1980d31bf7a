import { ActionIcon, Group, Tooltip } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Column, DataTable } from './data-table';
import { PagedList, type usePaged } from './paging';

interface Props<Item> {
  list: ReturnType<typeof usePaged<Item>>;
  columns: Column<Item>[];
  idOf: (item: Item, index: number) => string | number;
  actions?: false | ((item: Item) => ReactNode);
  empty?: ReactNode;
}

export function PagedTable<Item>({ list, columns, idOf, actions, empty }: Props<Item>) {
  const buttons = (item: Item) => (
    <Group gap={4} wrap="nowrap" justify="flex-end">
      {actions && actions(item)}
    </Group>
  );
  const withActions = actions
    ? [...columns, { title: null, label: 'Actions', fitContent: true, cell: buttons }]
    : columns;
  const table = { idOf, verticalSpacing: 'sm', horizontalSpacing: 'sm', classNames: { td: 'user-text' } };
  return (
    <PagedList list={list} empty={empty}>
      {(items) => <DataTable items={items} columns={withActions} {...table} />}
    </PagedList>
  );
}

interface RowActionProps {
  verb: string;
  /** Names the row for screen readers. */
  of: string;
  icon: Icon;
  onClick: () => void;
}

export function RowAction({ verb, of, icon: IconComponent, onClick }: RowActionProps) {
  return (
    <Tooltip label={verb}>
      <ActionIcon aria-label={`${verb}: ${of}`} onClick={onClick}>
        <IconComponent size={17} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
}
