import { Badge, Text } from '@mantine/core';

export const Strong = Text.withProps({ size: 'sm', fw: 600 });
export const Muted = Text.withProps({ size: 'sm', c: 'dimmed' });
export const Caption = Text.withProps({ size: 'xs', c: 'dimmed' });

/** A badge that a narrow column cannot truncate. */
export const StatusBadge = Badge.withProps({ miw: 'max-content' });
