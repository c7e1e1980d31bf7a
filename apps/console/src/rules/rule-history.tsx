import { Button, Paper, Text, Timeline, Title } from '@mantine/core';
import { api, ask, type Schemas } from '../api/client';
import { useMay } from '../session/session';
import { Time } from '../shared/format';
import { Pager, usePaged } from '../shared/paging';
import { useAct } from '../shared/saving';
import { Loaded } from '../shared/states';
import { unlessEditsAreKept } from '../shared/unsaved';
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
  const mayEdit = useMay('editor');
  const act = useAct();
  const path = { id: rule.id };
  const { query, paging } = usePaged(['rule-history', rule.id], (cursor) =>
    ask(api.GET('/v1/rules/{id}/history', { params: { path, query: { cursor } } })),
  );
  const revert = (version: number) =>
    act(
      () => ask(api.POST('/v1/rules/{id}/revert', { params: { path }, body: { version } })).then(onReverted),
      'The rule is reverted.',
    );
  return (
    <Paper withBorder p="md" component="section" aria-label="History">
      <Title order={2} mb="md">
        History
      </Title>
      <Loaded query={query}>
        {({ items }) => (
          <Timeline bulletSize={12} lineWidth={2} className="foreign">
            {items.map((event) => (
              <Timeline.Item key={event.id} title={titles[event.type] ?? event.type} fz="sm">
                <Text size="xs" c="dimmed">
                  {event.actor} · <Time at={event.at} />
                </Text>
                {changesOf(event).map((change) => (
                  <div key={change}>{change}</div>
                ))}
                {mayEdit && event.version < rule.version && event.type !== 'RuleDeleted' && (
                  <Button
                    size="compact-xs"
                    variant="default"
                    mt={6}
                    onClick={() => unlessEditsAreKept(() => revert(event.version))}
                  >
                    Revert to this
                  </Button>
                )}
              </Timeline.Item>
            ))}
          </Timeline>
        )}
      </Loaded>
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
