import { Paper, Stack, Title } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { SystemStatus } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { SecondaryButton } from '../controls/buttons';
import { ProblemAlert } from '../feedback/problem-alert';
import { ProgressBar } from '../feedback/progress-bar';
import { formatDateTime, formatNumber } from '../formatting/format';
import { Muted } from '../formatting/text';

interface Props {
  what: string;
  description: string;
  /** `fraction` runs from 0 to 1. */
  running?: { fraction: number; caption: string };
  start: () => Promise<unknown>;
}

export function RoutesRebuild({ status: { position, routes } }: { status: SystemStatus }) {
  const progressAt = (done: number) => ({
    fraction: done / Math.max(1, position),
    caption: `${formatNumber(done)} of ${formatNumber(position)} events`,
  });
  return (
    <Rebuild
      what="routes"
      description="Fills Redis again from the event log. Visitors notice nothing."
      running={routes.rebuildPosition === null ? undefined : progressAt(routes.rebuildPosition)}
      start={() => api.rebuildRoutes()}
    />
  );
}

export function StatsRebuild() {
  const { data, dataUpdatedAt } = useQuery({
    queryKey: ['stats-rebuild'],
    queryFn: () => api.getStatsRebuild(),
    refetchInterval: ({ state }) => (state.data?.running ? 1000 : 10_000),
  });
  // The API reports only the day it has reached, so the bar runs from the first day seen here to now.
  const reached = data?.doneUntil ? Date.parse(data.doneUntil) : undefined;
  const [first, setFirst] = useState(reached);
  if ((first === undefined) !== (reached === undefined)) setFirst(reached);
  const fraction = first && reached ? (reached - first) / Math.max(1, dataUpdatedAt - first) : 0;
  const caption = data?.doneUntil ? `Done until ${formatDateTime(data.doneUntil)}` : 'Starting';
  return (
    <Rebuild
      what="statistics"
      description="Counts the stored clicks again, day by day."
      running={data?.running ? { fraction, caption } : undefined}
      start={() => api.startStatsRebuild()}
    />
  );
}

function Rebuild({ what, description, running, start }: Props) {
  const { mutate, error, isPending, isSuccess } = useMutation({
    mutationFn: start,
    // Stay pending until the status is refetched, or the old status would look like a finished rebuild.
    onSuccess: (_answer, _variables, _result, { client }) => client.invalidateQueries(),
  });
  const shown = running ?? (isSuccess ? { fraction: 1, caption: 'Finished.' } : undefined);
  return (
    <Paper withBorder p="md">
      <Stack gap="xs">
        <Title order={3}>Rebuild the {what}</Title>
        <Muted>{description}</Muted>
        {shown && <ProgressBar label={`Rebuild of the ${what}`} done={!running} {...shown} />}
        <ProblemAlert error={error} />
        <SecondaryButton mr="auto" loading={isPending} disabled={Boolean(running)} onClick={() => mutate()}>
          Rebuild {what}
        </SecondaryButton>
      </Stack>
    </Paper>
  );
}
