import { Box, Group, Stack, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { Muted } from '../formatting/text';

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
            <Muted component="div" mt={2}>
              {description}
            </Muted>
          )}
        </Box>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Stack>
  );
}
