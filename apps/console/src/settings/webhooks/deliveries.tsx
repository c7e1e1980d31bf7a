import { Group, NativeSelect } from '@mantine/core';
import { useInterval } from '@mantine/hooks';
import { IconSend } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { WebhookDelivery } from '@waypost/client';
import { useParams } from 'react-router';
import { api } from '../../api/client';
import { runAction } from '../../feedback/run-action';
import { EmptyState } from '../../feedback/states';
import { formatCount, formatDateTime, Time } from '../../formatting/format';
import { Caption, StatusBadge, Strong } from '../../formatting/text';
import { toOptions } from '../../forms/options';
import { useUrlParams } from '../../navigation/url-params';
import type { Column } from '../../tables/data-table';
import { PagedTable, RowAction } from '../../tables/paged-table';
import { usePaged } from '../../tables/paging';
import { SettingsScreen } from '../settings-screen';
import { WebhookState } from './webhook-state';

const refreshMs = 3000;

const states = {
  pending: { label: 'Pending', color: 'yellow' },
  delivered: { label: 'Delivered', color: 'teal' },
  failed: { label: 'Failed', color: 'red' },
  skipped: { label: 'Skipped', color: 'gray' },
};

const columns: Column<WebhookDelivery>[] = [
  { title: 'Message', cell: (delivery) => <Message delivery={delivery} /> },
  {
    title: 'State',
    fitContent: true,
    cell: ({ state }) => <StatusBadge color={states[state].color}>{states[state].label}</StatusBadge>,
  },
  { title: 'Created', fitContent: true, visibleFrom: 'sm', cell: ({ createdAt }) => <Time at={createdAt} /> },
];

export function Deliveries() {
  const { id = '' } = useParams();
  const params = useUrlParams();
  const state = params.oneOf('state', states);
  const { data: webhook } = useQuery({
    queryKey: ['webhook', id],
    queryFn: () => api.getWebhook(id),
    refetchInterval: refreshMs,
  });
  const list = usePaged(['deliveries', id, state], (cursor) =>
    api.listWebhookDeliveries(id, { state, cursor, limit: 25 }),
  );
  const { refetch } = list.query;
  useInterval(() => void (document.hidden || refetch({ cancelRefetch: false })), refreshMs, { autoInvoke: true });

  const redeliver = (deliveryId: string) =>
    runAction(() => api.redeliverWebhookDelivery(id, deliveryId), 'It will be sent again.');
  const filter = (
    <Group gap="sm">
      {webhook && <WebhookState webhook={webhook} />}
      <NativeSelect
        aria-label="State"
        data={toOptions({ '': 'All deliveries', ...states })}
        value={state ?? ''}
        onChange={({ target }) => params.set({ state: target.value }, true)}
      />
    </Group>
  );
  return (
    <SettingsScreen title="Deliveries" description={webhook && `To ${webhook.url}`} action={filter}>
      <PagedTable
        list={list}
        columns={columns}
        idOf={(delivery) => delivery.id}
        actions={(delivery) => (
          <RowAction verb="Send again" of={delivery.type} icon={IconSend} onClick={() => redeliver(delivery.id)} />
        )}
        empty={
          <EmptyState title={`No ${state ?? ''} deliveries`} icon={IconSend}>
            They show here as they happen.
          </EmptyState>
        }
      />
    </SettingsScreen>
  );
}

function Message({ delivery: { id, type, clicks, attempts, nextAttemptAt } }: { delivery: WebhookDelivery }) {
  const last = attempts.at(-1);
  return (
    <details>
      <summary style={{ cursor: 'pointer' }}>
        <Strong span>{clicks === null ? type : formatCount(clicks, 'click')}</Strong>{' '}
        <Caption span>{last ? `${formatCount(attempts.length, 'attempt')} · ${resultOf(last)}` : 'Not tried'}</Caption>
      </summary>
      <Caption component="div" mt={4} ml="md">
        <div>webhook-id: {id}</div>
        {attempts.map((attempt, index) => (
          <div key={index}>
            <Time at={attempt.at} />: {resultOf(attempt)}, after {attempt.durationMs} ms
          </div>
        ))}
        {nextAttemptAt && <div>Next attempt not before {formatDateTime(nextAttemptAt)}</div>}
      </Caption>
    </details>
  );
}

function resultOf({ status, error }: WebhookDelivery['attempts'][number]): string {
  return error ?? `answered ${status ?? ''}`;
}
