import { Anchor, Badge, Flex, Group, Table, Text } from '@mantine/core';
import { IconGripVertical } from '@tabler/icons-react';
import type { ListedRule, RuleMove } from '@waypost/client';
import { type DragEvent, useState } from 'react';
import { Link } from 'react-router';
import { MoveButton } from '../controls/move-button';
import { formatNumber, Time } from '../formatting/format';
import { Muted } from '../formatting/text';
import { useHasRole } from '../session/session';
import { describeAction } from './draft';
import { RuleMenu } from './rule-menu';

interface Order {
  above?: ListedRule;
  below?: ListedRule;
  /** Set while another rule that can be dropped here is being dragged. */
  drop?: { side: string; run: () => void };
  onDrag: (rule: ListedRule | undefined) => void;
}

const warningBadges = {
  shadowed: ['Never reached', 'yellow'],
  'never-matches': ['Never matches', 'yellow'],
  chain: ['Chain', 'yellow'],
  loop: ['Loop', 'red'],
  broken: ['Broken', 'red'],
} as const;

export function RuleRow({ rule, move, order }: { rule: ListedRule; move: (place: RuleMove) => void; order?: Order }) {
  const canEdit = useHasRole('editor');
  const [hovered, setHovered] = useState(false);
  const { above, below, drop } = order ?? {};
  const target = drop && {
    onDragOver: (event: DragEvent) => {
      event.preventDefault();
      setHovered(true);
    },
    onDragLeave: () => setHovered(false),
    onDrop: (event: DragEvent) => {
      event.preventDefault();
      setHovered(false);
      drop.run();
    },
    style: hovered
      ? { boxShadow: `inset 0 ${drop.side === 'after' ? -2 : 2}px var(--mantine-primary-color-filled)` }
      : {},
  };
  return (
    <Table.Tr {...target}>
      {order && (
        <Table.Td>
          <Flex align="center" direction={{ base: 'column', sm: 'row' }}>
            <Flex
              visibleFrom="sm"
              c="dimmed"
              title="Drag to reorder"
              style={{ cursor: 'grab' }}
              draggable
              onDragStart={({ dataTransfer }) => {
                dataTransfer.setData('text/plain', rule.pattern);
                order.onDrag(rule);
              }}
              onDragEnd={() => order.onDrag(undefined)}
            >
              <IconGripVertical size={18} aria-hidden />
            </Flex>
            <MoveButton direction="up" of={rule.pattern} move={above && (() => move({ before: above.id }))} />
            <MoveButton direction="down" of={rule.pattern} move={below && (() => move({ after: below.id }))} />
          </Flex>
        </Table.Td>
      )}
      <Table.Td className="user-text">
        <Summary rule={rule} />
      </Table.Td>
      <Table.Td ta="right">{formatNumber(rule.hits)}</Table.Td>
      <Table.Td visibleFrom="md" c="dimmed">
        {rule.lastHitAt ? <Time at={rule.lastHitAt} /> : 'Never'}
      </Table.Td>
      <Table.Td px={4}>{canEdit && <RuleMenu rule={rule} move={move} />}</Table.Td>
    </Table.Tr>
  );
}

function Summary({ rule }: { rule: ListedRule }) {
  const query = Object.entries(rule.query).map(([name, value]) => `${name}=${value}`);
  return (
    <>
      <Group gap={6}>
        <Anchor component={Link} to={`/rules/${rule.id}`} size="sm" fw={600} ff="monospace" lineClamp={3}>
          {rule.pattern || '(empty)'}
          {query.length > 0 && ` ?${query.join('&')}`}
        </Anchor>
        {rule.syntax !== 'path' && <Badge color="gray">{rule.syntax}</Badge>}
        {rule.disabled && <Badge color="orange">Disabled</Badge>}
      </Group>
      <Muted lineClamp={2}>
        {describeAction(rule.action)}
        {rule.notes && ` · ${rule.notes}`}
      </Muted>
      {rule.warnings.map(({ code, detail, ruleId }) => (
        <Text key={code} component="div" size="xs" mt={4}>
          <Badge color={warningBadges[code][1]} size="sm" mr={6}>
            {warningBadges[code][0]}
          </Badge>
          {detail}{' '}
          {ruleId && ruleId !== rule.id && (
            <Anchor component={Link} to={`/rules/${ruleId}`} inherit underline="always">
              See that rule
            </Anchor>
          )}
        </Text>
      ))}
    </>
  );
}
