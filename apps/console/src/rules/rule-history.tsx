import { Button, Paper, Text, Timeline, Title } from '@mantine/core';
import { api, ask, type Schemas } from '../api/client';
import { QueryResult } from '../feedback/states';
import { useAction } from '../feedback/use-action';
import { Time } from '../formatting/format';
import { confirmDiscardEdits } from '../forms/unsaved-warning';
import { useHasRole } from '../session/session';
import { Pager, usePaged } from '../tables/paging';
import { type Action, describeAction, type Rule } from './draft';

const titles: Partial<Record<string, string>> = {
  RuleCreated: 'Created',
  RuleChanged: 'Changed',
  RuleMoved: 'Moved',
  RuleDeleted: 'Deleted',
  RuleRestored: 'Restored',
};

const labels = {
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
  const runAction = useAction();
  const path = { id: rule.id };
  const { query, paging } = usePaged(['rule-history', rule.id], (cursor) =>
    ask(api.GET('/v1/rules/{id}/history', { params: { path, query: { cursor } } })),
  );
  const revert = (version: number) =>
    runAction(
      () => ask(api.POST('/v1/rules/{id}/revert', { params: { path }, body: { version } })).then(onReverted),
      'The rule is reverted.',
    );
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
                <Text size="xs" c="dimmed">
                  {event.actor} · <Time at={event.at} />
                </Text>
                {changesOf(event).map((change) => (
                  <div key={change}>{change}</div>
                ))}
                {canEdit && event.version < rule.version && event.type !== 'RuleDeleted' && (
                  <Button
                    size="compact-xs"
                    variant="default"
                    mt={6}
                    onClick={() => confirmDiscardEdits(() => revert(event.version))}
                  >
                    Revert to this
                  </Button>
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

function changesOf({ type, data }: Schemas['Event']): string[] {
  const changed = Object.entries(labels).filter(([field]) => field in data);
  return (type === 'RuleCreated' ? changed.slice(0, 2) : changed).map(
    ([field, label]) =>
      `${label}: ${field === 'action' ? describeAction(data.action as Action) : inWords(data[field]) || 'not set'}`,
  );
}

function inWords(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.join(', ');
  return Object.entries(value ?? {})
    .map((pair) => pair.join('='))
    .join(', ');
}
