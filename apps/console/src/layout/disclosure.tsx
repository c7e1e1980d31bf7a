import { Button } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import type { ReactNode } from 'react';

interface Props {
  label: string;
  open: boolean;
  onChange: (open: boolean) => void;
  children: ReactNode;
}

/** A collapsible section. Its children are mounted only while it is open. */
export function Disclosure({ label, open, onChange, children }: Props) {
  return (
    <div>
      <Button
        variant="transparent"
        color="gray"
        size="compact-sm"
        px={0}
        aria-expanded={open}
        leftSection={open ? <IconChevronDown size={16} /> : <IconChevronRight size={16} />}
        onClick={() => onChange(!open)}
      >
        {label}
      </Button>
      {open && children}
    </div>
  );
}
