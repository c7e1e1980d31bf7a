import { ActionIcon, Group, Paper, Table, Tooltip } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { QueryResult } from '../feedback/states';
import { Pager, type usePaged } from './paging';

export interface Column<Item> {
  title: string;
  cell: (item: Item) => ReactNode;
  hideOnPhone?: boolean;
  fitContent?: boolean;
}

interface Props<Item> {
  list: ReturnType<typeof usePaged<Item>>;
  columns: Column<Item>[];
  idOf: (item: Item) => string;
  actions?: false | ((item: Item) => ReactNode);
  empty: ReactNode;
}

const fitContentStyle = { width: 1, whiteSpace: 'nowrap' } as const;

export function PagedTable<Item>({ list, columns, idOf, actions, empty }: Props<Item>) {
  const cellProps = ({ hideOnPhone, fitContent }: Column<Item>) => ({
    visibleFrom: hideOnPhone ? 'sm' : undefined,
    style: fitContent ? fitContentStyle : undefined,
  });
  const row = (item: Item) => (
    <Table.Tr key={idOf(item)}>
      {columns.map((column) => (
        <Table.Td key={column.title} {...cellProps(column)} className="user-text">
          {column.cell(item)}
        </Table.Td>
      ))}
      {actions && (
        <Table.Td style={fitContentStyle}>
          <Group gap={4} wrap="nowrap" justify="flex-end">
            {actions(item)}
          </Group>
        </Table.Td>
      )}
    </Table.Tr>
  );
  return (
    <Paper withBorder>
      <QueryResult query={list.query}>
        {({ items }) =>
          items.length === 0 ? (
            empty
          ) : (
            <Table verticalSpacing="sm" horizontalSpacing="sm">
              <Table.Thead>
                <Table.Tr>
                  {columns.map((column) => (
                    <Table.Th key={column.title} {...cellProps(column)}>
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
      </QueryResult>
      <Pager paging={list.paging} />
    </Paper>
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
      <ActionIcon variant="subtle" color="gray" aria-label={`${verb}: ${of}`} onClick={onClick}>
        <IconComponent size={17} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
}
