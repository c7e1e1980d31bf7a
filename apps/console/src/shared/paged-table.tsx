import { ActionIcon, Group, Paper, Table, Tooltip } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Pager, type usePaged } from './paging';
import { Loaded } from './states';

export interface Column<Item> {
  title: string;
  cell: (item: Item) => ReactNode;
  /** Left out at phone width. */
  minor?: boolean;
  /** Takes only the room that its content needs. */
  tight?: boolean;
}

interface Props<Item> {
  list: ReturnType<typeof usePaged<Item>>;
  columns: Column<Item>[];
  idOf: (item: Item) => string;
  actions?: false | ((item: Item) => ReactNode);
  empty: ReactNode;
}

const tightly = { width: 1, whiteSpace: 'nowrap' } as const;

export function PagedTable<Item>({ list, columns, idOf, actions, empty }: Props<Item>) {
  const shape = ({ minor, tight }: Column<Item>) => ({
    visibleFrom: minor ? 'sm' : undefined,
    style: tight ? tightly : undefined,
  });
  const row = (item: Item) => (
    <Table.Tr key={idOf(item)}>
      {columns.map((column) => (
        <Table.Td key={column.title} {...shape(column)} className="foreign">
          {column.cell(item)}
        </Table.Td>
      ))}
      {actions && (
        <Table.Td style={tightly}>
          <Group gap={4} wrap="nowrap" justify="flex-end">
            {actions(item)}
          </Group>
        </Table.Td>
      )}
    </Table.Tr>
  );
  return (
    <Paper withBorder>
      <Loaded query={list.query}>
        {({ items }) =>
          items.length === 0 ? (
            empty
          ) : (
            <Table verticalSpacing="sm" horizontalSpacing="sm">
              <Table.Thead>
                <Table.Tr>
                  {columns.map((column) => (
                    <Table.Th key={column.title} {...shape(column)}>
                      {column.title}
                    </Table.Th>
                  ))}
                  {actions && <Table.Th aria-label="Actions" />}
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>{items.map(row)}</Table.Tbody>
            </Table>
          )
        }
      </Loaded>
      <Pager paging={list.paging} />
    </Paper>
  );
}

interface RowActionProps {
  verb: string;
  /** What the row is about, for those who cannot see it. */
  of: string;
  icon: Icon;
  onClick: () => void;
}

export function RowAction({ verb, of, icon: Picture, onClick }: RowActionProps) {
  return (
    <Tooltip label={verb}>
      <ActionIcon variant="subtle" color="gray" aria-label={`${verb}: ${of}`} onClick={onClick}>
        <Picture size={17} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
}
