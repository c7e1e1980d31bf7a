import { Anchor, Badge, Box, Checkbox, Group, Text } from '@mantine/core';
import type { Link } from '@waypost/client';
import { Link as RouterLink } from 'react-router';
import { RowButton } from '../../controls/buttons';
import { CopyButton } from '../../controls/copy-button';
import { formatNumber, Time } from '../../formatting/format';
import { Caption } from '../../formatting/text';
import { useUrlParams } from '../../navigation/url-params';
import { useMe } from '../../session/session';
import { type Column, DataTable } from '../../tables/data-table';
import { restore } from '../actions';
import { canChange, describeCheck, displayUrl } from '../link';
import { StateBadge } from '../state-badge';

const maxTagsShown = 3;

interface Props {
  links: Link[];
  selected: string[];
  onSelect: (ids: string[]) => void;
}

const columns: Column<Link>[] = [
  { title: 'Link', cell: (link) => <Summary link={link} /> },
  { title: 'Tags', width: '20%', visibleFrom: 'md', cell: (link) => <Tags link={link} /> },
  {
    title: 'Created',
    width: 130,
    visibleFrom: 'md',
    cell: ({ createdAt, author }) => (
      <>
        <Time at={createdAt} dateOnly />
        <Caption truncate>{author}</Caption>
      </>
    ),
  },
  { title: 'Clicks', width: 84, align: 'right', cell: (link) => <Clicks link={link} /> },
  { title: 'State', width: 116, visibleFrom: 'xs', cell: (link) => <State link={link} /> },
];

export function LinkTable({ links, selected, onSelect }: Props) {
  const me = useMe();
  const selectable = links.filter((link) => canChange(me, link)).map(({ id }) => id);
  const allSelected = selectable.every((id) => selected.includes(id));
  const toggleAll = () => onSelect(allSelected ? [] : selectable);
  const toggle = (id: string) =>
    onSelect(selected.includes(id) ? selected.filter((one) => one !== id) : [...selected, id]);
  const checkboxes: Column<Link> = {
    width: 40,
    title: <Checkbox aria-label="Select all on this page" checked={allSelected} onChange={toggleAll} />,
    cell: ({ id, key }) =>
      selectable.includes(id) && (
        <Checkbox aria-label={`Select ${key}`} checked={selected.includes(id)} onChange={() => toggle(id)} />
      ),
  };
  return (
    <DataTable
      items={links}
      columns={selectable.length > 0 ? [checkboxes, ...columns] : columns}
      idOf={({ id }) => id}
      layout="fixed"
      verticalSpacing="xs"
      highlightOnHover
      aria-label="Links"
    />
  );
}

function Summary({ link }: { link: Link }) {
  return (
    <>
      <Group gap={4} wrap="nowrap">
        <Anchor component={RouterLink} to={`/links/${link.id}`} size="sm" fw={600} className="user-text" lineClamp={2}>
          {displayUrl(link.shortUrl)}
        </Anchor>
        <CopyButton text={link.shortUrl} iconLabel={`Copy ${link.key}`} />
      </Group>
      {link.title && (
        <Text size="sm" truncate>
          {link.title}
        </Text>
      )}
      <Caption truncate>{link.url}</Caption>
      <Caption truncate hiddenFrom="md">
        {[new Date(link.createdAt).toLocaleDateString(), link.author, ...link.tags].join(' · ')}
      </Caption>
      {link.check?.broken && (
        <Text size="xs" c="var(--mantine-color-error)" truncate>
          {describeCheck(link.check)}: {link.check.url}
        </Text>
      )}
    </>
  );
}

function Tags({ link }: { link: Link }) {
  const params = useUrlParams();
  return (
    <Group gap={4}>
      {link.tags.slice(0, maxTagsShown).map((tag) => (
        <Badge
          key={tag}
          component="button"
          variant="default"
          h={24}
          style={{ cursor: 'pointer' }}
          onClick={() => params.set({ tag })}
        >
          {tag}
        </Badge>
      ))}
      {link.tags.length > maxTagsShown && <Caption>+{link.tags.length - maxTagsShown}</Caption>}
    </Group>
  );
}

function Clicks({ link }: { link: Link }) {
  return (
    <Box fw={600}>
      {formatNumber(link.clicks)}
      {(link.state !== 'active' || link.check?.broken) && (
        <Group hiddenFrom="xs" justify="flex-end" wrap="nowrap">
          <State link={link} />
        </Group>
      )}
    </Box>
  );
}

function State({ link }: { link: Link }) {
  const restorable = canChange(useMe(), link) && link.state === 'trashed';
  if (!restorable) return <StateBadge link={link} />;
  return (
    <RowButton aria-label={`Restore ${link.key}`} onClick={() => void restore([link])}>
      Restore
    </RowButton>
  );
}
