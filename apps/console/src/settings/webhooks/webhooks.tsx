import { ActionIcon, Anchor, Menu, Text } from '@mantine/core';
import { IconDots, IconPencil, IconWebhook } from '@tabler/icons-react';
import type { Webhook } from '@waypost/client';
import { useState } from 'react';
import { Link } from 'react-router';
import { api } from '../../api/client';
import { confirm } from '../../feedback/confirm';
import { EmptyState } from '../../feedback/states';
import { useAction } from '../../feedback/use-action';
import { formatCount, formatNumber } from '../../formatting/format';
import { type Column, PagedTable, RowAction } from '../../tables/paged-table';
import { usePaged } from '../../tables/paging';
import { type RevealedSecret, Secret } from '../secret';
import { AddButton, SettingsScreen } from '../settings-screen';
import { WebhookDialog } from './webhook-dialog';
import { WebhookState } from './webhook-state';

const columns: Column<Webhook>[] = [
  {
    title: 'Webhook',
    cell: ({ id, url, description, events }) => (
      <>
        <Anchor component={Link} to={`/settings/webhooks/${id}`} size="sm" fw={600} lineClamp={2}>
          {url}
        </Anchor>
        <Text size="xs" c="dimmed">
          {description && `${description} · `}
          {events.length > 3 ? formatCount(events.length, 'event type') : events.join(', ')}
        </Text>
      </>
    ),
  },
  { title: 'State', fitContent: true, cell: (webhook) => <WebhookState webhook={webhook} /> },
  { title: 'Waiting', fitContent: true, hideOnPhone: true, cell: ({ backlog }) => formatNumber(backlog) },
  { title: 'Skipped', fitContent: true, hideOnPhone: true, cell: ({ skipped }) => formatNumber(skipped) },
];

export function Webhooks() {
  const list = usePaged(['webhooks'], (cursor) => api.listWebhooks({ cursor }));
  const [editing, setEditing] = useState<{ webhook?: Webhook }>();
  const [revealed, reveal] = useState<RevealedSecret>();
  const actions = (webhook: Webhook) => (
    <>
      <RowAction verb="Edit" of={webhook.url} icon={IconPencil} onClick={() => setEditing({ webhook })} />
      <WebhookMenu webhook={webhook} reveal={reveal} />
    </>
  );
  const empty = (
    <EmptyState title="No webhooks yet" icon={IconWebhook}>
      A webhook posts signed messages to your server when a link changes or is clicked, and retries until they arrive.
    </EmptyState>
  );
  return (
    <SettingsScreen
      title="Webhooks"
      description="Choose one to see its deliveries."
      action={<AddButton onClick={() => setEditing({})}>New webhook</AddButton>}
    >
      <Secret revealed={revealed} onDone={() => reveal(undefined)} />
      <PagedTable list={list} columns={columns} idOf={(webhook) => webhook.id} actions={actions} empty={empty} />
      {editing && <WebhookDialog webhook={editing.webhook} reveal={reveal} onClose={() => setEditing(undefined)} />}
    </SettingsScreen>
  );
}

function WebhookMenu({
  webhook: { id, url, state },
  reveal,
}: {
  webhook: Webhook;
  reveal: (it: RevealedSecret) => void;
}) {
  const runAction = useAction();
  const toggle = () => (state === 'paused' ? api.resumeWebhook(id) : api.pauseWebhook(id));
  const rotate = () =>
    confirm({
      title: 'Replace the secret?',
      message: 'For a day, messages are signed with the former secret as well, so your server has time to change over.',
      action: 'Replace secret',
      onConfirm: () =>
        runAction(async () => {
          const body = { overlapSeconds: 24 * 60 * 60 };
          const { secret } = await api.rotateWebhookSecret(id, body);
          reveal({ title: 'The new signing secret', secret });
        }),
    });
  const remove = () =>
    confirm({
      title: 'Delete this webhook?',
      message: `Nothing more is sent to ${url}, and its deliveries are deleted.`,
      action: 'Delete webhook',
      onConfirm: () => runAction(() => api.deleteWebhook(id)),
    });
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" aria-label={`More: ${url}`}>
          <IconDots size={17} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => runAction(toggle)}>{state === 'paused' ? 'Resume' : 'Pause'}</Menu.Item>
        <Menu.Item onClick={rotate}>Replace the secret</Menu.Item>
        <Menu.Divider />
        <Menu.Item c="var(--mantine-color-error)" onClick={remove}>
          Delete
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
