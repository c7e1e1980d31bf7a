import { Badge, Button, Group, Paper, Spoiler, Stack, Title } from '@mantine/core';
import { skipToken, useMutation, useQuery } from '@tanstack/react-query';
import type { Verification } from '@waypost/client';
import { api } from '../api/client';
import { SecondaryButton } from '../controls/buttons';
import { ProblemAlert } from '../feedback/problem-alert';
import { ProgressBar } from '../feedback/progress-bar';
import { formatNumber } from '../formatting/format';
import { Caption, Muted } from '../formatting/text';
import { useUrlParams } from '../navigation/url-params';

const models = { routes: 'Routes', linkList: 'Link list' };

const isRunning = (one?: Verification) => one?.state === 'waiting' || one?.state === 'running';

export function Verify() {
  // The id is kept in the URL, so that the user can return to a long verification.
  const params = useUrlParams();
  const id = params.get('verification');
  const { data, error } = useQuery({
    queryKey: ['verification', id],
    queryFn: id ? () => api.getVerification(id) : skipToken,
    refetchInterval: ({ state }) => isRunning(state.data) && 500,
  });
  const start = useMutation({
    mutationFn: (repair: boolean) => api.startVerification({ repair }),
    onSuccess: (started) => params.set({ verification: started.id }, true),
  });
  const busy = start.isPending || isRunning(data);
  return (
    <Paper withBorder p="md" role="group" aria-label="Verify">
      <Stack gap="xs">
        <Title order={3}>Verify against the log</Title>
        <Muted>
          Replays the event log and compares the routes and the link list with it. Only a repair changes anything.
        </Muted>
        {data && isRunning(data) && <VerificationProgress verification={data} />}
        <div role="status">{data?.state === 'done' && <Results verification={data} />}</div>
        <ProblemAlert error={start.error ?? error ?? data?.failure} />
        <Group gap="xs">
          <SecondaryButton disabled={busy} onClick={() => start.mutate(false)}>
            Verify
          </SecondaryButton>
          {!busy && data?.results.some(({ left }) => left > 0) && (
            <Button onClick={() => start.mutate(true)}>Repair</Button>
          )}
        </Group>
      </Stack>
    </Paper>
  );
}

function VerificationProgress({ verification: { progress } }: { verification: Verification }) {
  const { step = 'Waiting for the projector', done = 0, total = 0 } = progress ?? {};
  const caption = total > 0 ? `${step}: ${formatNumber(done)} of ${formatNumber(total)}` : step;
  return <ProgressBar label="Verification" fraction={done / Math.max(1, total)} caption={caption} />;
}

function Results({ verification: { results, findings } }: { verification: Verification }) {
  return (
    <Stack gap="xs">
      {results.map(({ model, left, checked, ...discrepancies }) => {
        const found = Object.entries(discrepancies).filter(([, count]) => count > 0);
        const counts = [['checked', checked] as const, ...found].map(([kind, n]) => `${formatNumber(n)} ${kind}`);
        return (
          <Group key={model} justify="space-between" fz="sm" role="group" aria-label={`Result: ${models[model]}`}>
            {models[model]}: {counts.join(', ')}
            <Badge color={left > 0 ? 'red' : 'teal'}>
              {left > 0 ? 'Differs' : found.length > 0 ? 'Repaired' : 'Agrees'}
            </Badge>
          </Group>
        );
      })}
      {findings.length > 0 && (
        <Spoiler maxHeight={90} showLabel="Show more" hideLabel="Show less" fz="sm">
          {findings.map(({ model, kind, name }) => (
            <Caption key={model + name} ff="monospace" className="user-text">
              {kind}: {name}
            </Caption>
          ))}
        </Spoiler>
      )}
    </Stack>
  );
}
