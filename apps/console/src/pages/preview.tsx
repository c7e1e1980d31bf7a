import { Box, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { PageDraft } from '@waypost/client';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { QueryResult } from '../feedback/states';

// Every link becomes a pop-up, which the sandbox refuses, so a click leaves the preview in place.
const inertLinks = '<base target="_blank">';

export function Preview({ draft, controls }: { draft: PageDraft; controls?: ReactNode }) {
  const [debounced] = useDebouncedValue(JSON.stringify(draft), 300);
  const query = useQuery({
    queryKey: ['preview', debounced],
    queryFn: ({ signal }) => api.previewPage(JSON.parse(debounced) as PageDraft, { signal }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (
    <Paper withBorder p="md" component="section" aria-label="Preview">
      <Stack gap="sm">
        <Group justify="space-between">
          <Title order={2}>Preview</Title>
          {controls}
        </Group>
        <QueryResult query={query}>
          {({ html }) => (
            // The key makes a new frame each time, because reloading one frame would fill the browser's history.
            <Box
              key={html}
              component="iframe"
              title="The page as visitors get it"
              sandbox=""
              srcDoc={inertLinks + html}
              w="100%"
              h={460}
              bg="Canvas"
              bd="1px solid var(--mantine-color-default-border)"
              bdrs="md"
            />
          )}
        </QueryResult>
        <Text size="xs" c="dimmed">
          The preview runs no scripts and loads nothing from other hosts. Visitors&apos; browsers do.
        </Text>
      </Stack>
    </Paper>
  );
}
