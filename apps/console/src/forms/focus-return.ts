import { useEffect, useState } from 'react';

/** Returns the focus to the opener when a dialog unmounts. Mantine does that only for a dialog that stays mounted. */
export function useFocusReturn(): void {
  const [opener] = useState(document.activeElement as HTMLElement | null);
  useEffect(() => () => opener?.focus(), [opener]);
}
