import { Button, Group } from '@mantine/core';
import { Link, useLocation } from 'react-router';

/** Tab-like links to the sections of a screen, each of which has its own URL. */
export function SectionLinks({ label, sections }: { label: string; sections: { to: string; label: string }[] }) {
  const { pathname } = useLocation();
  const current = sections.findLast(({ to }) => `${pathname}/`.startsWith(`${to}/`));
  return (
    <Group component="nav" aria-label={label} gap={4}>
      {sections.map((section) => (
        <Button
          key={section.to}
          component={Link}
          to={section.to}
          size="compact-md"
          fz="sm"
          px="sm"
          variant={section === current ? 'light' : 'subtle'}
          color={section === current ? undefined : 'gray'}
          aria-current={section === current ? 'page' : undefined}
        >
          {section.label}
        </Button>
      ))}
    </Group>
  );
}
