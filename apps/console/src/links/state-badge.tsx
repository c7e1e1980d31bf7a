import { Badge } from '@mantine/core';
import type { Link } from '@waypost/client';
import { states } from './link';

export function StateBadge({ link }: { link: Link }) {
  const { label, color } = link.check?.broken ? { label: 'Broken', color: 'red' } : states[link.state];
  return (
    <Badge color={color} miw="max-content">
      {label}
    </Badge>
  );
}
