import { Box, Group, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Muted } from '../formatting/text';
import { Screen } from '../layout/screen';
import { SectionLinks } from '../navigation/section-links';
import { useHasRole } from '../session/session';

const sections = [
  { to: '/settings/domains', label: 'Domains', forAll: true },
  { to: '/settings/people', label: 'People' },
  { to: '/settings/api-keys', label: 'API keys' },
  { to: '/settings/webhooks', label: 'Webhooks' },
  { to: '/settings/health', label: 'Health' },
  { to: '/settings/account', label: 'Your account', forAll: true },
];

interface Props {
  title: string;
  description: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

export function SettingsScreen({ title, description, action, children }: Props) {
  const isAdmin = useHasRole('admin');
  return (
    <Screen title="Settings">
      <SectionLinks
        label="Parts of the settings"
        sections={sections.filter(({ forAll = false }) => forAll || isAdmin)}
      />
      <Group justify="space-between" mt="xs">
        <Box flex="1 1 16rem" miw={0} className="user-text">
          <Title order={2}>{title}</Title>
          <Muted>{description}</Muted>
        </Box>
        {action}
      </Group>
      {children}
    </Screen>
  );
}
