import { Button, Skeleton, Stack, Text, ThemeIcon } from '@mantine/core';
import { type Icon, IconAlertTriangle, IconInbox } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { messageOf } from './problem';

interface EmptyProps {
  title: string;
  icon?: Icon;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ title, icon: Picture = IconInbox, action, children }: EmptyProps) {
  return (
    <Stack align="center" ta="center" gap="xs" py={48} px="md">
      <ThemeIcon variant="light" color="gray" size={48} radius="xl">
        <Picture size={24} aria-hidden />
      </ThemeIcon>
      <Text fw={600}>{title}</Text>
      {children && (
        <Text size="sm" c="dimmed" maw={440} className="foreign">
          {children}
        </Text>
      )}
      {action}
    </Stack>
  );
}

export function Loading({ rows = 4 }: { rows?: number }) {
  return (
    <Stack role="status" aria-label="Loading" gap="sm" p="md">
      {Array.from({ length: rows }, (_, row) => (
        <Skeleton key={row} height={36} />
      ))}
    </Stack>
  );
}

export function Failed({ error, retry }: { error: unknown; retry: () => unknown }) {
  const again = (
    <Button variant="default" onClick={() => void retry()}>
      Try again
    </Button>
  );
  return (
    <div role="alert">
      <Empty title="This could not be loaded" icon={IconAlertTriangle} action={again}>
        {messageOf(error)}
      </Empty>
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: unknown; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

/** A query's data, or why there is none. What was read stays up when reading it again fails. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>) {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <Failed error={query.error} retry={query.refetch} /> : <Loading />;
}
