import type { ReactNode } from 'react';
import { Screen } from '../layout/screen';
import { SectionLinks } from '../navigation/section-links';

const sections = [
  { to: '/rules', label: 'Rules' },
  { to: '/rules/test', label: 'Test a URL' },
  { to: '/rules/tags', label: 'Rewrite tags' },
];

export function RulesScreen({ actions, children }: { actions?: ReactNode; children: ReactNode }) {
  return (
    <Screen
      title="Rules"
      description="A rule answers many addresses at once. The first that matches wins."
      actions={actions}
    >
      <SectionLinks label="Parts of the rules" sections={sections} />
      {children}
    </Screen>
  );
}
