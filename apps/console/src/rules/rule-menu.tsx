import { Menu } from '@mantine/core';
import type { Rule, RuleMove } from '@waypost/client';
import { api } from '../api/client';
import { MoreMenu } from '../controls/more-menu';
import { notifyWithUndo } from '../feedback/notify';
import { runAction } from '../feedback/run-action';

export function RuleMenu({ rule, move }: { rule: Rule; move: (place: RuleMove) => void }) {
  const toggle = () => api.updateRule(rule.id, { disabled: !rule.disabled });
  const undo = (dismiss: () => void) =>
    runAction(() => api.revertRule(rule.id, { version: rule.version }).then(dismiss));
  const remove = async () => {
    await api.deleteRule(rule.id, { ifMatch: rule.version });
    notifyWithUndo(`Deleted ${rule.pattern}`, undo);
  };
  return (
    <MoreMenu of={rule.pattern} onDelete={() => runAction(remove)}>
      <Menu.Item onClick={() => move({ to: 'first' })}>Move to first</Menu.Item>
      <Menu.Item onClick={() => move({ to: 'last' })}>Move to last</Menu.Item>
      <Menu.Item onClick={() => runAction(toggle)}>{rule.disabled ? 'Enable' : 'Disable'}</Menu.Item>
    </MoreMenu>
  );
}
