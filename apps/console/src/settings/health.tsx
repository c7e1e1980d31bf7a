import { Alert, Badge, Paper, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api, ask, type Schemas } from '../api/client';
import { counted, formatNumber } from '../shared/format';
import { Loaded } from '../shared/states';
import { RoutesRebuild, StatsRebuild } from './rebuilds';
import { SettingsScreen } from './settings-screen';

type Status = Schemas['SystemStatus'];

export function Health() {
  const query = useQuery({
    queryKey: ['system'],
    queryFn: () => ask(api.GET('/v1/system')),
    refetchInterval: 1000,
    retry: false,
  });
  const about = query.data
    ? `The log holds ${counted(query.data.position, 'event')}. Everything below is built from it, or from clicks.`
    : 'How far the background work has got.';
  return (
    <SettingsScreen title="Health" about={about}>
      <Loaded query={query}>
        {(status) => (
          <>
            {query.error && <Alert color="red">These figures are out of date. {query.error.message}</Alert>}
            <Gauges status={status} />
            <SimpleGrid cols={{ base: 1, sm: 2 }}>
              <RoutesRebuild status={status} />
              <StatsRebuild />
            </SimpleGrid>
          </>
        )}
      </Loaded>
    </SettingsScreen>
  );
}

function Gauges({ status: { position, routes, linkList, clicks } }: { status: Status }) {
  const lag = (reached: number | null) => {
    if (reached === null) return { figure: 'Not filled', state: 'Waits for the projector', color: 'red' };
    const behind = Math.max(0, position - reached);
    return {
      figure: `${formatNumber(behind)} behind`,
      ...(behind ? { state: 'Catching up', color: 'yellow' } : { state: 'Up to date', color: 'teal' }),
    };
  };
  return (
    <SimpleGrid cols={{ base: 2, md: 4 }}>
      <Gauge title="Routes" about="Events that visitors do not see yet." {...lag(routes.position)} />
      <Gauge title="Link list" about="Events that lists do not show yet." {...lag(linkList.position)} />
      <Gauge
        title="Click backlog"
        about="Clicks that wait to be counted."
        figure={formatNumber(clicks.waiting)}
        {...(clicks.waiting ? { state: 'Waiting', color: 'yellow' } : { state: 'Empty', color: 'teal' })}
      />
      <Gauge
        title="Dropped clicks"
        about="Lost to a full backlog, ever."
        figure={formatNumber(clicks.dropped)}
        {...(clicks.dropped ? { state: 'Some lost', color: 'red' } : { state: 'None', color: 'teal' })}
      />
    </SimpleGrid>
  );
}

function Gauge({
  title,
  about,
  figure,
  state,
  color,
}: Record<'title' | 'about' | 'figure' | 'state' | 'color', string>) {
  return (
    <Paper withBorder p="md" role="group" aria-label={title}>
      <Stack gap={6} align="flex-start">
        <Title order={3}>{title}</Title>
        <Text fz={24} fw={650} lh={1.2}>
          {figure}
        </Text>
        <Badge color={color}>{state}</Badge>
        <Text size="xs" c="dimmed">
          {about}
        </Text>
      </Stack>
    </Paper>
  );
}
