import { Paper, Stack, Table, Text, Title } from '@mantine/core';
import type { Import } from '@waypost/client';
import { formatCount, formatNumber, Time } from '../formatting/format';
import { displayUrl } from '../links/link';
import { describeAction } from '../rules/draft';

type Item = Import['preview'][number];

export function Preview({ report: { preview, created, dryRun } }: { report: Import }) {
  const heading = dryRun ? 'Preview' : 'Created';
  return (
    <Stack component="section" aria-label="Preview" gap="xs">
      <Title order={2}>{created > preview.length ? `The first ${preview.length}` : heading}</Title>
      <Paper withBorder>
        <Table layout="fixed" verticalSpacing="xs" horizontalSpacing="sm">
          <Table.Thead>
            <Table.Tr>
              <Table.Th w={64}>Line</Table.Th>
              <Table.Th>From and to</Table.Th>
              <Table.Th w="35%" visibleFrom="sm">
                Details
              </Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {preview.map((item, index) => (
              <Row key={index} item={item} />
            ))}
          </Table.Tbody>
        </Table>
      </Paper>
    </Stack>
  );
}

function Row({ item }: { item: Item }) {
  const { from, to, title, facts } = describeItem(item);
  const details = (
    <>
      <Text size="sm" truncate>
        {title}
      </Text>
      <Text size="xs" c="dimmed" truncate>
        {facts}
      </Text>
    </>
  );
  return (
    <Table.Tr>
      <Table.Td>{formatNumber(item.line)}</Table.Td>
      <Table.Td className="user-text">
        <Text size="sm" fw={600} lineClamp={2}>
          {from}
        </Text>
        <Text size="xs" c="dimmed" truncate>
          {to}
        </Text>
        <Stack gap={0} hiddenFrom="sm">
          {details}
        </Stack>
      </Table.Td>
      <Table.Td visibleFrom="sm">{details}</Table.Td>
    </Table.Tr>
  );
}

function describeItem(item: Item) {
  if (item.kind === 'rule') {
    const facts = `On ${item.domain}, ${item.position === 'top' ? 'before' : 'after'} the links`;
    return { from: item.pattern, to: describeAction(item.action), title: `A ${item.syntax} rule`, facts };
  }
  const from = item.shortUrl === null ? `${item.domain}/(a new key)` : displayUrl(item.shortUrl);
  const facts = (
    <>
      <Time at={item.createdAt} dateOnly /> · {[formatCount(item.clicks, 'click'), ...item.tags].join(' · ')}
    </>
  );
  return { from, to: item.url, title: item.title, facts };
}
