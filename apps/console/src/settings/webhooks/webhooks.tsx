import { Anchor, Menu } from '@mantine/core';
import { IconPencil, IconWebhook } from '@tabler/icons-react';
import type { Webhook } from '@waypost/client';
import { useState } from 'react';
import { Link } from 'react-router';
import { api } from '../../api/client';
import { AddButton } from '../../controls/buttons';
import { MoreMenu } from '../../controls/more-menu';
import { confirm, confirmRemoval } from '../../feedback/confirm';
import { runAction } from '../../feedback/run-action';
import { EmptyState } from '../../feedback/states';
import { formatCount, formatNumber } from '../../formatting/format';
import { Caption } from '../../formatting/text';
import type { Column } from '../../tables/data-table';
import { PagedTable, RowAction } from '../../tables/paged-table';
import { usePaged } from '../../tables/paging';
import { type RevealedSecret, Secret } from '../secret';
import { SettingsScreen } from '../settings-screen';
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
        <Caption>
          {description && `${description} · `}
          {events.length > 3 ? formatCount(events.length, 'event type') : events.join(', ')}
        </Caption>
      </>
    ),
  },
  { title: 'State', fitContent: true, cell: (webhook) => <WebhookState webhook={webhook} /> },
  { title: 'Waiting', fitContent: true, visibleFrom: 'sm', cell: ({ backlog }) => formatNumber(backlog) },
  { title: 'Skipped', fitContent: true, visibleFrom: 'sm', cell: ({ skipped }) => formatNumber(skipped) },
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

function WebhookMenu({ webhook, reveal }: { webhook: Webhook; reveal: (revealed: RevealedSecret) => void }) {
  const { id, url, state } = webhook;
  const toggle = () => (state === 'paused' ? api.resumeWebhook(id) : api.pauseWebhook(id));
  const rotate = () =>
    confirm({
      title: 'Replace the secret?',
      message: 'For a day, messages are signed with the former secret as well, so your server has time to change over.',
      action: 'Replace secret',
      run: async () => {
        const { secret } = await api.rotateWebhookSecret(id, { overlapSeconds: 24 * 60 * 60 });
        reveal({ title: 'The new signing secret', secret });
      },
    });
  const remove = () =>
    confirmRemoval('Delete', 'webhook', `Nothing more is sent to ${url}, and its deliveries are deleted.`, () =>
      api.deleteWebhook(id),
    );
  return (
    <MoreMenu of={url} onDelete={remove}>
      <Menu.Item onClick={() => runAction(toggle)}>{state === 'paused' ? 'Resume' : 'Pause'}</Menu.Item>
      <Menu.Item onClick={rotate}>Replace the secret</Menu.Item>
    </MoreMenu>
  );
}
