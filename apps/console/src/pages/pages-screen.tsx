import type { ReactNode } from 'react';
import { Screen } from '../layout/screen';
import { SectionLinks } from '../navigation/section-links';

const sections = [
  { to: '/pages', label: 'Pages' },
  { to: '/pages/layout', label: 'Layout' },
];

export function PagesScreen({ actions, children }: { actions?: ReactNode; children: ReactNode }) {
  return (
    <Screen title="Pages" description="What Waypost itself shows to visitors." actions={actions}>
      <SectionLinks label="Parts of the pages" sections={sections} />
      {children}
    </Screen>
  );
}
