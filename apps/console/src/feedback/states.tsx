import { Skeleton, Stack, Text, ThemeIcon } from '@mantine/core';
import { type Icon, IconAlertTriangle, IconInbox } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { messageOf } from '../api/errors';
import { SecondaryButton } from '../controls/buttons';
import { Muted } from '../formatting/text';

interface EmptyProps {
  title: string;
  icon?: Icon;
  action?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ title, icon: IconComponent = IconInbox, action, children }: EmptyProps) {
  return (
    <Stack align="center" ta="center" gap="xs" py={48} px="md">
      <ThemeIcon variant="light" color="gray" size={48} radius="xl">
        <IconComponent size={24} aria-hidden />
      </ThemeIcon>
      <Text fw={600}>{title}</Text>
      {children && (
        <Muted maw={440} className="user-text">
          {children}
        </Muted>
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

export function LoadError({ error, retry }: { error: unknown; retry: () => unknown }) {
  const retryButton = <SecondaryButton onClick={() => void retry()}>Try again</SecondaryButton>;
  return (
    <div role="alert">
      <EmptyState title="This could not be loaded" icon={IconAlertTriangle} action={retryButton}>
        {messageOf(error)}
      </EmptyState>
    </div>
  );
}

interface QueryResultProps<Data> {
  query: { data: Data | undefined; error: unknown; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

/**
 * Renders a query's data, or else its loading or error state. Data that has loaded stays visible if a refetch fails.
 */
export function QueryResult<Data>({ query, children }: QueryResultProps<Data>) {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <LoadError error={query.error} retry={query.refetch} /> : <Loading />;
}
