import { Anchor, Badge, Button, Checkbox, Group, Table, Text } from '@mantine/core';
import type { Link } from '@waypost/client';
import { Link as RouterLink } from 'react-router';
import { CopyButton } from '../../controls/copy-button';
import { formatNumber, Time } from '../../formatting/format';
import { useUrlParams } from '../../navigation/url-params';
import { useMe } from '../../session/session';
import { restore } from '../actions';
import { canChange, describeCheck, displayUrl } from '../link';
import { StateBadge } from '../state-badge';

const maxTagsShown = 3;

interface Props {
  links: Link[];
  selected: string[];
  onSelect: (ids: string[]) => void;
}

export function LinkTable({ links, selected, onSelect }: Props) {
  const me = useMe();
  const selectable = links.filter((link) => canChange(me, link)).map(({ id }) => id);
  const allSelected = selectable.every((id) => selected.includes(id));
  return (
    <Table layout="fixed" verticalSpacing="xs" highlightOnHover aria-label="Links">
      <Table.Thead>
        <Table.Tr>
          {selectable.length > 0 && (
            <Table.Th w={40}>
              <Checkbox
                aria-label="Select all on this page"
                checked={allSelected}
                onChange={() => onSelect(allSelected ? [] : selectable)}
              />
            </Table.Th>
          )}
          <Table.Th>Link</Table.Th>
          <Table.Th w="20%" visibleFrom="md">
            Tags
          </Table.Th>
          <Table.Th w={130} visibleFrom="md">
            Created
          </Table.Th>
          <Table.Th w={84} ta="right">
            Clicks
          </Table.Th>
          <Table.Th w={116} visibleFrom="xs">
            State
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {links.map((link) => (
          <Table.Tr key={link.id}>
            {selectable.length > 0 && (
              <Table.Td>
                {selectable.includes(link.id) && (
                  <Checkbox
                    aria-label={`Select ${link.key}`}
                    checked={selected.includes(link.id)}
                    onChange={({ currentTarget }) =>
                      onSelect(currentTarget.checked ? [...selected, link.id] : selected.filter((id) => id !== link.id))
                    }
                  />
                )}
              </Table.Td>
            )}
            <Cells link={link} />
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

function Cells({ link }: { link: Link }) {
  const params = useUrlParams();
  const restorable = canChange(useMe(), link) && link.state === 'trashed';
  const state = restorable ? (
    <Button
      variant="default"
      size="compact-sm"
      fz="xs"
      aria-label={`Restore ${link.key}`}
      onClick={() => void restore([link])}
    >
      Restore
    </Button>
  ) : (
    <StateBadge link={link} />
  );
  return (
    <>
      <Table.Td>
        <Group gap={4} wrap="nowrap">
          <Anchor
            component={RouterLink}
            to={`/links/${link.id}`}
            size="sm"
            fw={600}
            className="user-text"
            lineClamp={2}
          >
            {displayUrl(link.shortUrl)}
          </Anchor>
          <CopyButton text={link.shortUrl} iconLabel={`Copy ${link.key}`} />
        </Group>
        {link.title && (
          <Text size="sm" truncate>
            {link.title}
          </Text>
        )}
        <Text size="xs" c="dimmed" truncate>
          {link.url}
        </Text>
        <Text size="xs" c="dimmed" truncate hiddenFrom="md">
          {[new Date(link.createdAt).toLocaleDateString(), link.author, ...link.tags].join(' · ')}
        </Text>
        {link.check?.broken && (
          <Text size="xs" c="var(--mantine-color-error)" truncate>
            {describeCheck(link.check)}: {link.check.url}
          </Text>
        )}
      </Table.Td>
      <Table.Td visibleFrom="md">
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
          {link.tags.length > maxTagsShown && (
            <Text size="xs" c="dimmed">
              +{link.tags.length - maxTagsShown}
            </Text>
          )}
        </Group>
      </Table.Td>
      <Table.Td visibleFrom="md">
        <Time at={link.createdAt} dateOnly />
        <Text size="xs" c="dimmed" truncate>
          {link.author}
        </Text>
      </Table.Td>
      <Table.Td ta="right" fw={600}>
        {formatNumber(link.clicks)}
        {(link.state !== 'active' || link.check?.broken) && (
          <Group hiddenFrom="xs" justify="flex-end" wrap="nowrap">
            {state}
          </Group>
        )}
      </Table.Td>
      <Table.Td visibleFrom="xs">{state}</Table.Td>
    </>
  );
}
