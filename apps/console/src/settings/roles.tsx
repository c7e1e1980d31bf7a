import { StatusBadge } from '../formatting/text';
import type { Role } from '../session/session';

export const roles: Record<Role, { label: string; description: string }> = {
  viewer: { label: 'Viewer', description: 'Reads links, rules and statistics.' },
  author: { label: 'Author', description: 'Also makes links, and changes their own.' },
  editor: { label: 'Editor', description: 'Also changes all links, rules and pages.' },
  admin: { label: 'Admin', description: 'Also manages domains, people, keys and webhooks.' },
};

export function RoleBadge({ role }: { role: Role }) {
  return <StatusBadge color={role === 'admin' ? 'indigo' : 'gray'}>{roles[role].label}</StatusBadge>;
}
