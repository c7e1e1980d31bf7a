import { Box, Group, Paper, Stack, Title } from '@mantine/core';
import type { PageDraft } from '@waypost/client';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { useDebouncedQuery } from '../api/debounced-query';
import { QueryResult } from '../feedback/states';
import { Caption } from '../formatting/text';

// Every link becomes a pop-up, which the sandbox refuses, so a click leaves the preview in place.
const inertLinks = '<base target="_blank">';

/** `children` are controls for the preview, shown beside its title. */
export function Preview({ draft, children }: { draft: PageDraft; children?: ReactNode }) {
  const query = useDebouncedQuery('preview', draft, 300, api.previewPage);
  return (
    <Paper withBorder p="md" component="section" aria-label="Preview">
      <Stack gap="sm">
        <Group justify="space-between">
          <Title order={2}>Preview</Title>
          {children && <Group gap="xs">{children}</Group>}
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
        <Caption>The preview runs no scripts and loads nothing from other hosts. Visitors&apos; browsers do.</Caption>
      </Stack>
    </Paper>
  );
}
