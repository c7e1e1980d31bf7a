import { Badge, Radio, type RadioGroupProps, Stack } from '@mantine/core';
import type { Role } from '../session/session';

const roles: Record<Role, [label: string, permissions: string]> = {
  viewer: ['Viewer', 'Reads links, rules and statistics.'],
  author: ['Author', 'Also makes links, and changes their own.'],
  editor: ['Editor', 'Also changes all links, rules and pages.'],
  admin: ['Admin', 'Also manages domains, people, keys and webhooks.'],
};

export function RoleRadioGroup(props: Omit<RadioGroupProps, 'children'>) {
  return (
    <Radio.Group label="Role" {...props}>
      <Stack gap="xs" mt={6}>
        {Object.entries(roles).map(([role, [label, permissions]]) => (
          <Radio key={role} value={role} label={label} description={permissions} />
        ))}
      </Stack>
    </Radio.Group>
  );
}

export function RoleBadge({ role }: { role: Role }) {
  return (
    <Badge color={role === 'admin' ? 'indigo' : 'gray'} miw="max-content">
      {roles[role][0]}
    </Badge>
  );
}
