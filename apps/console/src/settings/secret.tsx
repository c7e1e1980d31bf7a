import { Alert, Button, Code, Group, Stack } from '@mantine/core';
import { IconKey } from '@tabler/icons-react';
import { Copy } from '../shared/copy';

export interface Revealed {
  title: string;
  secret: string | null;
}

/** A secret that the API shows once. */
export function Secret({ revealed, onDone }: { revealed: Revealed | undefined; onDone: () => void }) {
  if (!revealed?.secret) return null;
  return (
    <Alert color="teal" icon={<IconKey aria-hidden />} title={revealed.title} className="foreign">
      <Stack gap="xs" align="flex-start">
        Copy it now. It is not shown again.
        <Code fz="sm" p="xs" bg="var(--mantine-color-body)" style={{ userSelect: 'all' }}>
          {revealed.secret}
        </Code>
        <Group gap="xs">
          <Copy text={revealed.secret} />
          <Button variant="default" onClick={onDone}>
            Done
          </Button>
        </Group>
      </Stack>
    </Alert>
  );
}
