import { Button, Group } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import type { Link, LinkChanges } from '@waypost/client';
import { api } from '../api/client';
import { messageOf } from '../api/errors';
import { queryClient } from '../api/query-client';
import { confirm } from '../feedback/confirm';
import { notifyError, notifySuccess } from '../feedback/notify';
import { formatCount } from '../formatting/format';
import { consoleLimits } from '../limits';
import { displayUrl } from './link';

/** One link's failure does not stop the others. Returns the links for which the action succeeded. */
async function applyToEach(links: Link[], action: (link: Link) => Promise<unknown>): Promise<Link[]> {
  const done: Link[] = [];
  const failures: string[] = [];
  await Promise.all(
    links.map((link) =>
      action(link).then(
        () => done.push(link),
        (error: unknown) => failures.push(`${displayUrl(link.shortUrl)}: ${messageOf(error)}`),
      ),
    ),
  );
  if (failures[0]) notifyError(`${formatCount(failures.length, 'link')} could not be changed. ${failures[0]}`);
  void queryClient.invalidateQueries();
  return done;
}

export async function trash(links: Link[]): Promise<void> {
  const done = await applyToEach(links, (link) => api.trashLink(link.id));
  if (done.length === 0) return;
  const undo = () => {
    notifications.hide(id);
    void restore(done);
  };
  const id = notifications.show({
    autoClose: consoleLimits.undoMs,
    message: (
      <Group justify="space-between">
        Moved {formatCount(done.length, 'link')} to the trash
        {/* Takes the focus, because the button that had it disappears with the selection. */}
        <Button size="compact-sm" variant="light" autoFocus onClick={undo}>
          Undo
        </Button>
      </Group>
    ),
  });
}

export async function restore(links: Link[]): Promise<void> {
  const done = await applyToEach(links, (link) => api.restoreLink(link.id));
  if (done.length > 0) notifySuccess(`Restored ${formatCount(done.length, 'link')}`);
}

export async function change(links: Link[], changesOf: (link: Link) => LinkChanges): Promise<void> {
  const done = await applyToEach(links, (link) => api.updateLink(link.id, changesOf(link), { ifMatch: link.version }));
  if (done.length > 0) notifySuccess(`Changed ${formatCount(done.length, 'link')}`);
}

export function purge(links: Link[], onPurged?: () => void): void {
  confirm({
    title: `Purge ${formatCount(links.length, 'link')}?`,
    message: 'A purged link cannot be restored, and its key becomes free for a new link.',
    action: 'Purge for good',
    onConfirm: () => {
      void applyToEach(links, (link) => api.purgeLink(link.id)).then((done) => {
        if (done.length === 0) return;
        notifySuccess(`Purged ${formatCount(done.length, 'link')}`);
        onPurged?.();
      });
    },
  });
}
