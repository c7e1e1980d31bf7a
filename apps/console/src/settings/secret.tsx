import { Alert, Code, Group, Stack } from '@mantine/core';
import { IconKey } from '@tabler/icons-react';
import { SecondaryButton } from '../controls/buttons';
import { CopyButton } from '../controls/copy-button';

export interface RevealedSecret {
  title: string;
  secret: string | null;
  yourlsAddress?: string;
}

/** A secret that the API shows once. */
export function Secret({ revealed, onDone }: { revealed: RevealedSecret | undefined; onDone: () => void }) {
  if (!revealed?.secret) return null;
  return (
    <Alert color="teal" icon={<IconKey aria-hidden />} title={revealed.title} className="user-text">
      <Stack gap="xs" align="flex-start">
        Copy it now. It is not shown again.
        <Group gap="xs">
          <Value text={revealed.secret} />
          <CopyButton text={revealed.secret} />
        </Group>
        {revealed.yourlsAddress && (
          <>
            Give the plugin that as its signature token, and this as the API address:
            <Group gap={4} wrap="nowrap">
              <Value text={revealed.yourlsAddress} />
              <CopyButton text={revealed.yourlsAddress} iconLabel="Copy the API address" />
            </Group>
          </>
        )}
        <SecondaryButton onClick={onDone}>Done</SecondaryButton>
      </Stack>
    </Alert>
  );
}

function Value({ text }: { text: string }) {
  return (
    <Code fz="sm" p="xs" bg="var(--mantine-color-body)" style={{ userSelect: 'all' }}>
      {text}
    </Code>
  );
}
