import type { Link, LinkChanges } from '@waypost/client';
import { api } from '../api/client';
import { messageOf } from '../api/errors';
import { queryClient } from '../api/query-client';
import { confirm } from '../feedback/confirm';
import { notifyError, notifySuccess, notifyWithUndo } from '../feedback/notify';
import { formatCount } from '../formatting/format';
import { displayUrl } from './link';

/** One link's failure does not stop the others. Returns the links for which the action succeeded. */
async function applyToEach(links: Link[], action: (link: Link) => Promise<unknown>, verb?: string): Promise<Link[]> {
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
  if (verb && done.length > 0) notifySuccess(`${verb} ${formatCount(done.length, 'link')}`);
  void queryClient.invalidateQueries();
  return done;
}

export async function trash(links: Link[]): Promise<void> {
  const done = await applyToEach(links, (link) => api.trashLink(link.id));
  if (done.length === 0) return;
  const undo = (dismiss: () => void) => {
    dismiss();
    void restore(done);
  };
  // Undo takes the focus, because the button that had it disappears with the selection.
  notifyWithUndo(`Moved ${formatCount(done.length, 'link')} to the trash`, undo, { autoFocus: true });
}

export async function restore(links: Link[]): Promise<void> {
  await applyToEach(links, (link) => api.restoreLink(link.id), 'Restored');
}

export async function change(links: Link[], changesOf: (link: Link) => LinkChanges): Promise<void> {
  await applyToEach(links, (link) => api.updateLink(link.id, changesOf(link), { ifMatch: link.version }), 'Changed');
}

export function purge(links: Link[], onPurged?: () => void): void {
  confirm({
    title: `Purge ${formatCount(links.length, 'link')}?`,
    message: 'A purged link cannot be restored, and its key becomes free for a new link.',
    action: 'Purge for good',
    run: async () => {
      const done = await applyToEach(links, (link) => api.purgeLink(link.id), 'Purged');
      if (done.length > 0) onPurged?.();
    },
  });
}
