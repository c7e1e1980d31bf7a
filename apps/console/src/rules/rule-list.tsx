import { Group, Table, VisuallyHidden } from '@mantine/core';
import { IconRoute, IconSearch } from '@tabler/icons-react';
import type { ListedRule, RuleMove } from '@waypost/client';
import { useState } from 'react';
import { Link } from 'react-router';
import { api } from '../api/client';
import { AddButton } from '../controls/buttons';
import { DomainSelect } from '../controls/domain-select';
import { runAction } from '../feedback/run-action';
import { EmptyState } from '../feedback/states';
import { Caption } from '../formatting/text';
import { useUrlParam } from '../navigation/url-params';
import { useHasRole } from '../session/session';
import { ListSearch } from '../tables/list-search';
import { PagedList, usePaged } from '../tables/paging';
import { RuleRow } from './rule-row';
import { RulesScreen } from './rules-screen';

const positions = [
  ['top', 'Tried before the links'],
  ['bottom', 'Tried after the links'],
] as const;

export function RuleList() {
  const canEdit = useHasRole('editor');
  const [domain, setDomain] = useUrlParam('domain');
  const [q] = useUrlParam('q');
  const list = usePaged(['rules', domain, q], (cursor) =>
    api.listRules({ domain: domain ?? 'default', q, cursor, limit: 50 }),
  );
  const add = canEdit && (
    <AddButton component={Link} to={`/rules/new?${new URLSearchParams(domain ? { domain } : {}).toString()}`}>
      New rule
    </AddButton>
  );
  const empty = q ? (
    <EmptyState title="No rule matches this search" icon={IconSearch}>
      It looks in patterns, targets and notes.
    </EmptyState>
  ) : (
    <EmptyState title="No rules on this domain yet" icon={IconRoute}>
      One rule can move a whole folder, such as /old/* to /new/:splat, change a permalink structure or retire a section.
    </EmptyState>
  );
  return (
    <RulesScreen actions={add}>
      <Group gap="xs">
        <ListSearch label="Search rules" />
        <DomainSelect value={domain} onChange={setDomain} />
      </Group>
      <PagedList list={list} empty={empty}>
        {(rules) => <RuleTable rules={rules} ordering={canEdit && !q} />}
      </PagedList>
    </RulesScreen>
  );
}

/** Search results hide a rule's neighbours, so they are shown without `ordering`. */
function RuleTable({ rules, ordering }: { rules: ListedRule[]; ordering: boolean }) {
  const [dragged, setDragged] = useState<ListedRule>();
  const [announcement, announce] = useState('');
  const move = (rule: ListedRule, body: RuleMove) =>
    runAction(async () => {
      await api.moveRule(rule.id, body);
      const other = rules.find(({ id }) => id === (body.before ?? body.after));
      announce(`${rule.pattern} is now ${body.to ?? `${body.before ? 'before' : 'after'} ${other?.pattern ?? ''}`}`);
    });
  const rows = (group: ListedRule[]) =>
    group.map((rule, index) => {
      const from = group.findIndex(({ id }) => id === dragged?.id);
      const side = from < index ? 'after' : 'before';
      const drop =
        dragged && from >= 0 && from !== index ? { side, run: () => move(dragged, { [side]: rule.id }) } : undefined;
      const order = { above: group[index - 1], below: group[index + 1], drop, onDrag: setDragged };
      return (
        <RuleRow key={rule.id} rule={rule} move={(place) => move(rule, place)} order={ordering ? order : undefined} />
      );
    });
  return (
    <>
      <Table verticalSpacing="xs" horizontalSpacing="sm">
        <Table.Thead>
          <Table.Tr>
            {ordering && <Table.Th w={1}>Order</Table.Th>}
            <Table.Th>Rule</Table.Th>
            <Table.Th w={1} ta="right">
              Hits
            </Table.Th>
            <Table.Th w={1} visibleFrom="md" style={{ whiteSpace: 'nowrap' }}>
              Last hit
            </Table.Th>
            <Table.Th w={1} aria-label="Actions" />
          </Table.Tr>
        </Table.Thead>
        {positions.map(([position, title]) => {
          const group = rules.filter((rule) => rule.position === position);
          if (group.length === 0) return null;
          return (
            <Table.Tbody key={position}>
              <Table.Tr bg="var(--mantine-color-default-hover)">
                <Table.Th colSpan={5} scope="rowgroup" py={4}>
                  <Caption fw={600}>{title}</Caption>
                </Table.Th>
              </Table.Tr>
              {rows(group)}
            </Table.Tbody>
          );
        })}
      </Table>
      <VisuallyHidden role="status">{announcement}</VisuallyHidden>
    </>
  );
}
