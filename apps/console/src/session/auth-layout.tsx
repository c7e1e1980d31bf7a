import { Center, Paper, Stack, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { Brand } from '../shell/brand';

/** The layout of the sign-in and setup screens. */
export function AuthLayout({ title, children }: { title: string; children: ReactNode }) {
  useDocumentTitle(`${title} · Waypost`);
  return (
    <Center component="main" mih="90dvh" p="md">
      <Stack w="100%" maw={400} align="center">
        <Brand />
        <Paper withBorder p="xl" w="100%">
          <Stack>
            <Title order={1}>{title}</Title>
            {children}
          </Stack>
        </Paper>
      </Stack>
    </Center>
  );
}
