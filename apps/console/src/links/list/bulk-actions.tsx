import { Button, Group, Paper, TextInput } from '@mantine/core';
import type { Link } from '@waypost/client';
import { useState } from 'react';
import { SecondaryButton } from '../../controls/buttons';
import { Strong } from '../../formatting/text';
import { useHasRole } from '../../session/session';
import { change, purge, restore, trash } from '../actions';

export function BulkActions({ links, onDone }: { links: Link[]; onDone: () => void }) {
  const canPurge = useHasRole('admin');
  const [busy, setBusy] = useState(false);
  const [typed, setTyped] = useState('');
  const tag = typed.trim();
  const action = (label: string, run: () => Promise<void>, ready = true) => (
    <SecondaryButton
      size="xs"
      disabled={busy || !ready}
      onClick={() => {
        setBusy(true);
        void run().finally(onDone);
      }}
    >
      {label}
    </SecondaryButton>
  );
  return (
    <Paper withBorder shadow="sm" p="xs" pos="sticky" top={64} style={{ zIndex: 5 }}>
      <Group gap="xs" role="group" aria-label="Bulk actions">
        <Strong mx="xs">{links.length} selected</Strong>
        {links[0]?.state === 'trashed' ? (
          <>
            {action('Restore', () => restore(links))}
            {canPurge && (
              <Button color="red" size="xs" onClick={() => purge(links, onDone)}>
                Purge
              </Button>
            )}
          </>
        ) : (
          <>
            {action('Move to trash', () => trash(links))}
            {action('Disable', () => change(links, () => ({ disabled: true })))}
            {action('Enable', () => change(links, () => ({ disabled: false })))}
            <TextInput
              size="xs"
              w={130}
              aria-label="Tag to add or remove"
              placeholder="Tag"
              value={typed}
              onChange={(event) => setTyped(event.currentTarget.value)}
            />
            {action('Add tag', () => change(links, ({ tags }) => ({ tags: [...new Set([...tags, tag])] })), tag !== '')}
            {action(
              'Remove tag',
              () => change(links, ({ tags }) => ({ tags: tags.filter((one) => one !== tag) })),
              tag !== '',
            )}
          </>
        )}
      </Group>
    </Paper>
  );
}
