import { Table, type TableProps } from '@mantine/core';
import type { ReactNode } from 'react';

export interface Column<Item> {
  title: ReactNode;
  cell: (item: Item) => ReactNode;
  /** Names a column without a title for screen readers. */
  label?: string;
  /** Hides the column on screens narrower than this breakpoint. */
  visibleFrom?: 'xs' | 'sm' | 'md';
  width?: number | string;
  fitContent?: boolean;
  align?: 'right';
}

interface Props<Item> extends TableProps {
  items: Item[];
  columns: Column<Item>[];
  idOf: (item: Item, index: number) => string | number;
}

export function DataTable<Item>({ items, columns, idOf, ...table }: Props<Item>) {
  const cellProps = ({ visibleFrom, fitContent, width, align }: Column<Item>) => ({
    visibleFrom,
    w: width,
    ta: align,
    style: fitContent ? { width: 1, whiteSpace: 'nowrap' } : undefined,
  });
  return (
    <Table {...table}>
      <Table.Thead>
        <Table.Tr>
          {columns.map((column, index) => (
            <Table.Th key={index} aria-label={column.label} {...cellProps(column)}>
              {column.title}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {items.map((item, row) => (
          <Table.Tr key={idOf(item, row)}>
            {columns.map((column, index) => (
              <Table.Td key={index} {...cellProps(column)}>
                {column.cell(item)}
              </Table.Td>
            ))}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
