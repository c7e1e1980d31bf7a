import { Paper, Stack, Text, Title } from '@mantine/core';
import type { Import } from '@waypost/client';
import { formatCount, formatNumber, Time } from '../formatting/format';
import { Caption, Strong } from '../formatting/text';
import { displayUrl } from '../links/link';
import { describeAction } from '../rules/draft';
import { type Column, DataTable } from '../tables/data-table';

type Row = ReturnType<typeof describeItem>;

const columns: Column<Row>[] = [
  { title: 'Line', width: 64, cell: ({ line }) => formatNumber(line) },
  { title: 'From and to', cell: (row) => <FromAndTo row={row} /> },
  { title: 'Details', width: '35%', visibleFrom: 'sm', cell: details },
];

export function Preview({ report: { preview, created, dryRun } }: { report: Import }) {
  const heading = dryRun ? 'Preview' : 'Created';
  return (
    <Stack component="section" aria-label="Preview" gap="xs">
      <Title order={2}>{created > preview.length ? `The first ${preview.length}` : heading}</Title>
      <Paper withBorder>
        <DataTable
          items={preview.map(describeItem)}
          columns={columns}
          idOf={(_, index) => index}
          layout="fixed"
          verticalSpacing="xs"
          horizontalSpacing="sm"
        />
      </Paper>
    </Stack>
  );
}

function FromAndTo({ row }: { row: Row }) {
  return (
    <div className="user-text">
      <Strong lineClamp={2}>{row.from}</Strong>
      <Caption truncate>{row.to}</Caption>
      <Stack gap={0} hiddenFrom="sm">
        {details(row)}
      </Stack>
    </div>
  );
}

function details({ title, facts }: Row) {
  return (
    <>
      <Text size="sm" truncate>
        {title}
      </Text>
      <Caption truncate>{facts}</Caption>
    </>
  );
}

function describeItem(item: Import['preview'][number]) {
  const { line } = item;
  if (item.kind === 'rule') {
    const facts = `On ${item.domain}, ${item.position === 'top' ? 'before' : 'after'} the links`;
    return { line, from: item.pattern, to: describeAction(item.action), title: `A ${item.syntax} rule`, facts };
  }
  const from = item.shortUrl === null ? `${item.domain}/(a new key)` : displayUrl(item.shortUrl);
  const facts = (
    <>
      <Time at={item.createdAt} dateOnly /> · {[formatCount(item.clicks, 'click'), ...item.tags].join(' · ')}
    </>
  );
  return { line, from, to: item.url, title: item.title, facts };
}
