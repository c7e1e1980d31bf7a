import { Alert, Badge, Group, Paper, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { SystemStatus } from '@waypost/client';
import { api } from '../api/client';
import { messageOf } from '../api/errors';
import { QueryResult } from '../feedback/states';
import { formatCount, formatNumber } from '../formatting/format';
import { Caption } from '../formatting/text';
import { RoutesRebuild, StatsRebuild } from './rebuilds';
import { SettingsScreen } from './settings-screen';
import { Verify } from './verify';

export function Health() {
  const query = useQuery({
    queryKey: ['system'],
    queryFn: () => api.getSystemStatus(),
    refetchInterval: 1000,
    retry: false,
  });
  const description = query.data
    ? `The log holds ${formatCount(query.data.position, 'event')}. Everything below is built from it, or from clicks.`
    : 'How far the background work has got.';
  return (
    <SettingsScreen title="Health" description={description}>
      <QueryResult query={query}>
        {(status) => (
          <>
            {query.error && <Alert color="red">These figures are out of date. {messageOf(query.error)}</Alert>}
            <Gauges status={status} />
            <SimpleGrid cols={{ base: 1, sm: 2 }}>
              <RoutesRebuild status={status} />
              <StatsRebuild />
            </SimpleGrid>
            <Verify />
            <Readers status={status} />
          </>
        )}
      </QueryResult>
    </SettingsScreen>
  );
}

function lagOf(newest: number, reached: number | null) {
  if (reached === null) return { figure: 'Not filled', state: 'Needs the projector', color: 'red' };
  const behind = Math.max(0, newest - reached);
  const badge = behind ? { state: 'Behind', color: 'yellow' } : { state: 'Up to date', color: 'teal' };
  return { figure: `${formatNumber(behind)} behind`, ...badge };
}

function Readers({ status: { position, readers } }: { status: SystemStatus }) {
  if (readers.length === 0) return null;
  return (
    <Paper withBorder p="md" role="group" aria-label="Other readers">
      <Title order={3}>Other readers of the log</Title>
      <Caption>Some let events gather for a few seconds. One that has been switched off stays behind.</Caption>
      {readers.map((reader) => {
        const { figure, color } = lagOf(position, reader.position);
        return (
          <Group key={reader.name} justify="space-between" mt="xs" fz="sm">
            {reader.name}
            <Badge color={color}>{figure}</Badge>
          </Group>
        );
      })}
    </Paper>
  );
}

function Gauges({ status: { position, routes, linkList, clicks } }: { status: SystemStatus }) {
  return (
    <SimpleGrid cols={{ base: 2, md: 4 }}>
      <Gauge title="Routes" description="Events that visitors do not see yet." {...lagOf(position, routes.position)} />
      <Gauge
        title="Link list"
        description="Events that lists do not show yet."
        {...lagOf(position, linkList.position)}
      />
      <Gauge
        title="Click backlog"
        description="Clicks that wait in Redis."
        figure={formatNumber(clicks.waiting)}
        {...(clicks.waiting ? { state: 'Waiting', color: 'yellow' } : { state: 'Empty', color: 'teal' })}
      />
      <Gauge
        title="Dropped clicks"
        description="Unreadable, or lost to a full backlog."
        figure={formatNumber(clicks.dropped)}
        {...(clicks.dropped ? { state: 'Some lost', color: 'red' } : { state: 'None', color: 'teal' })}
      />
    </SimpleGrid>
  );
}

type GaugeProps = Record<'title' | 'description' | 'figure' | 'state' | 'color', string>;

function Gauge({ title, description, figure, state, color }: GaugeProps) {
  return (
    <Paper withBorder p="md" role="group" aria-label={title}>
      <Stack gap={6} align="flex-start">
        <Title order={3}>{title}</Title>
        <Text fz={24} fw={650} lh={1.2}>
          {figure}
        </Text>
        <Badge color={color}>{state}</Badge>
        <Caption>{description}</Caption>
      </Stack>
    </Paper>
  );
}
