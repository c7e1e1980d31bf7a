import { Progress, Stack, Text } from '@mantine/core';

interface Props {
  label: string;
  /** From 0 to 1. */
  fraction: number;
  done?: boolean;
  caption?: string;
}

export function ProgressBar({ label, fraction, done = false, caption }: Props) {
  const value = Math.round(Math.min(1, fraction) * 100);
  return (
    <Stack gap="xs">
      <Progress aria-label={label} value={value} animated={!done} color={done ? 'teal' : undefined} />
      {caption && <Text size="sm">{caption}</Text>}
    </Stack>
  );
}
