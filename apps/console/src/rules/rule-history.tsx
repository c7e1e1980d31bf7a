import { Paper, Timeline, Title } from '@mantine/core';
import type { Event, Rule, RuleChangedEvent } from '@waypost/client';
import { api } from '../api/client';
import { SecondaryButton } from '../controls/buttons';
import { runAction } from '../feedback/run-action';
import { QueryResult } from '../feedback/states';
import { Time } from '../formatting/format';
import { Caption } from '../formatting/text';
import { confirmDiscardEdits } from '../forms/unsaved-warning';
import { useHasRole } from '../session/session';
import { Pager, usePaged } from '../tables/paging';
import { describeAction } from './draft';

const titles: Partial<Record<Event['type'], string>> = {
  RuleCreated: 'Created',
  RuleChanged: 'Changed',
  RuleMoved: 'Moved',
  RuleDeleted: 'Deleted',
  RuleRestored: 'Restored',
};

const labels: Record<keyof RuleChangedEvent['data'], string> = {
  pattern: 'Pattern',
  action: 'Action',
  syntax: 'Syntax',
  position: 'Position',
  query: 'Required parameters',
  ignoreCase: 'Ignore case',
  forwardQuery: 'Forward the query',
  allowQuery: 'Only these parameters',
  suffixes: 'Also covers',
  endpoints: 'Endpoints',
  trailingSlash: 'Trailing slash',
  disabled: 'Disabled',
  notes: 'Notes',
};

export function RuleHistory({ rule, onReverted }: { rule: Rule; onReverted: (rule: Rule) => void }) {
  const canEdit = useHasRole('editor');
  const { query, paging } = usePaged(['rule-history', rule.id], (cursor) => api.listRuleHistory(rule.id, { cursor }));
  const revert = (version: number) =>
    runAction(() => api.revertRule(rule.id, { version }).then(onReverted), 'The rule is reverted.');
  return (
    <Paper withBorder p="md" component="section" aria-label="History">
      <Title order={2} mb="md">
        History
      </Title>
      <QueryResult query={query}>
        {({ items }) => (
          <Timeline bulletSize={12} lineWidth={2} className="user-text">
            {items.map((event) => (
              <Timeline.Item key={event.id} title={titles[event.type] ?? event.type} fz="sm">
                <Caption>
                  {event.actor} · <Time at={event.at} />
                </Caption>
                {changesOf(event).map((change) => (
                  <div key={change}>{change}</div>
                ))}
                {canEdit && event.version < rule.version && event.type !== 'RuleDeleted' && (
                  <SecondaryButton
                    size="compact-xs"
                    mt={6}
                    onClick={() => confirmDiscardEdits(() => revert(event.version))}
                  >
                    Revert to this
                  </SecondaryButton>
                )}
              </Timeline.Item>
            ))}
          </Timeline>
        )}
      </QueryResult>
      <Pager paging={paging} />
    </Paper>
  );
}

function changesOf({ type, data }: Event): string[] {
  if (type !== 'RuleCreated' && type !== 'RuleChanged') return [];
  const { pattern, action } = data;
  const shown: Record<string, unknown> = type === 'RuleCreated' ? { pattern, action } : data;
  return Object.entries(labels)
    .filter(([name]) => name in shown)
    .map(
      ([name, label]) =>
        `${label}: ${name === 'action' && action ? describeAction(action) : describeValue(shown[name]) || 'not set'}`,
    );
}

function describeValue(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.join(', ');
  return Object.entries(value ?? {})
    .map((pair) => pair.join('='))
    .join(', ');
}
