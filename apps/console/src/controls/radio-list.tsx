import { Radio, type RadioGroupProps, Stack } from '@mantine/core';

type Props = Omit<RadioGroupProps, 'children'> & { options: Record<string, { label: string; description: string }> };

export function RadioList({ options, ...group }: Props) {
  return (
    <Radio.Group {...group}>
      <Stack gap="xs" mt={6}>
        {Object.entries(options).map(([value, option]) => (
          <Radio key={value} value={value} {...option} />
        ))}
      </Stack>
    </Radio.Group>
  );
}
