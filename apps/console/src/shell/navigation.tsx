import { NavLink } from '@mantine/core';
import { type Icon, IconFileText, IconLink, IconMapQuestion, IconRoute, IconSettings } from '@tabler/icons-react';
import { Link, useLocation } from 'react-router';
import { hasRole, type Role, useMe } from '../session/session';

const entries: { to: string; label: string; icon: Icon; least?: Role }[] = [
  { to: '/links', label: 'Links', icon: IconLink },
  { to: '/rules', label: 'Rules', icon: IconRoute },
  { to: '/pages', label: 'Pages', icon: IconFileText },
  { to: '/misses', label: 'Misses', icon: IconMapQuestion },
  { to: '/settings', label: 'Settings', icon: IconSettings },
];

export function Navigation({ onChoose }: { onChoose: () => void }) {
  const me = useMe();
  const { pathname } = useLocation();
  const allowed = entries.filter(({ least = 'viewer' }) => hasRole(me, least));
  const current = allowed.findLast(({ to }) => `${pathname}/`.startsWith(`${to}/`));
  return allowed.map((entry) => (
    <NavLink
      key={entry.to}
      component={Link}
      to={entry.to}
      label={entry.label}
      leftSection={<entry.icon size={18} aria-hidden />}
      aria-current={entry === current ? 'page' : undefined}
      onClick={onChoose}
      bdrs="md"
      fw={500}
    />
  ));
}
