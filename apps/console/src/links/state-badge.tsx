import type { Link } from '@waypost/client';
import { StatusBadge } from '../formatting/text';
import { states } from './link';

export function StateBadge({ link }: { link: Link }) {
  const { label, color } = link.check?.broken ? { label: 'Broken', color: 'red' } : states[link.state];
  return <StatusBadge color={color}>{label}</StatusBadge>;
}
