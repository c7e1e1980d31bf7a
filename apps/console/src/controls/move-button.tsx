import { ActionIcon } from '@mantine/core';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';

interface Props {
  direction: 'up' | 'down';
  /** Names the moved item for screen readers. */
  of: string;
  /**
   * Omit it at the end of the list. The button then only looks disabled, because a disabled one would lose the focus.
   */
  move?: false | (() => void);
}

export function MoveButton({ direction, of, move = false }: Props) {
  return (
    <ActionIcon
      aria-label={`Move ${direction}: ${of}`}
      aria-disabled={!move}
      opacity={move ? 1 : 0.35}
      onClick={move || undefined}
    >
      {direction === 'up' ? <IconArrowUp size={16} /> : <IconArrowDown size={16} />}
    </ActionIcon>
  );
}
