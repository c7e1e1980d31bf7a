import { ActionIcon, Button, Group, Menu } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { IconDots } from '@tabler/icons-react';
import type { Rule, RuleMove } from '@waypost/client';
import { api } from '../api/client';
import { useAction } from '../feedback/use-action';
import { consoleLimits } from '../limits';

export function RuleMenu({ rule, move }: { rule: Rule; move: (place: RuleMove) => void }) {
  const runAction = useAction();
  const toggle = () => api.updateRule(rule.id, { disabled: !rule.disabled });
  const remove = async () => {
    await api.deleteRule(rule.id, { ifMatch: rule.version });
    notifications.show({ id: rule.id, message: <Deleted rule={rule} />, autoClose: consoleLimits.undoMs });
  };
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" aria-label={`More: ${rule.pattern}`}>
          <IconDots size={17} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => move({ to: 'first' })}>Move to first</Menu.Item>
        <Menu.Item onClick={() => move({ to: 'last' })}>Move to last</Menu.Item>
        <Menu.Item onClick={() => runAction(toggle)}>{rule.disabled ? 'Enable' : 'Disable'}</Menu.Item>
        <Menu.Divider />
        <Menu.Item c="var(--mantine-color-error)" onClick={() => runAction(remove)}>
          Delete
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}

function Deleted({ rule: { id, version, pattern } }: { rule: Rule }) {
  const runAction = useAction();
  const undo = async () => {
    await api.revertRule(id, { version });
    notifications.hide(id);
  };
  return (
    <Group justify="space-between" className="user-text">
      Deleted {pattern}
      <Button size="compact-sm" variant="light" onClick={() => runAction(undo)}>
        Undo
      </Button>
    </Group>
  );
}
