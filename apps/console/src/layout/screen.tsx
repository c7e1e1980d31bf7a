import { Box, Group, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

/** A screen with its heading, which is also the title of the browser's tab. */
export function Screen({ title, description, actions, children }: Props) {
  useDocumentTitle(`${title} · Waypost`);
  return (
    <Stack>
      <Group justify="space-between" align="flex-start">
        <Box flex="1 1 16rem" miw={0}>
          <Title order={1} className="user-text">
            {title}
          </Title>
          {description && (
            <Text component="div" size="sm" c="dimmed" mt={2}>
              {description}
            </Text>
          )}
        </Box>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Stack>
  );
}
