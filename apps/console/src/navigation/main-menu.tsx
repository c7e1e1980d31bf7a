import { NavLink } from '@mantine/core';
import {
  type Icon,
  IconChartBar,
  IconFileExport,
  IconFileImport,
  IconFileText,
  IconLink,
  IconLinkOff,
  IconMapQuestion,
  IconRoute,
  IconSettings,
  IconTrash,
} from '@tabler/icons-react';
import { Link, useLocation } from 'react-router';
import { hasRole, type Role, useMe } from '../session/session';

const entries: { to: string; label: string; icon: Icon; minRole?: Role }[] = [
  { to: '/links', label: 'Links', icon: IconLink },
  { to: '/overview', label: 'Overview', icon: IconChartBar },
  { to: '/rules', label: 'Rules', icon: IconRoute },
  { to: '/pages', label: 'Pages', icon: IconFileText },
  { to: '/misses', label: 'Misses', icon: IconMapQuestion },
  { to: '/links/broken', label: 'Broken links', icon: IconLinkOff },
  { to: '/links/trash', label: 'Trash', icon: IconTrash, minRole: 'author' },
  { to: '/imports', label: 'Import', icon: IconFileImport, minRole: 'author' },
  { to: '/export', label: 'Export', icon: IconFileExport },
  { to: '/settings', label: 'Settings', icon: IconSettings },
];

export function MainMenu({ onChoose }: { onChoose: () => void }) {
  const me = useMe();
  const { pathname } = useLocation();
  const allowed = entries.filter(({ minRole = 'viewer' }) => hasRole(me, minRole));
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
