import { Button, Group } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { api, ask, ifMatch, type Schemas } from '../api/client';
import { queryClient } from '../api/query-client';
import { confirm } from '../shared/confirm';
import { counted } from '../shared/format';
import { notifyDone, notifyFailure } from '../shared/notify';
import { messageOf } from '../shared/problem';
import { type Link, shortName } from './link';

const at = ({ id }: Link) => ({ params: { path: { id } } });

/** One link's failure does not stop the rest. Gives those for which it worked. */
async function forEach(links: Link[], act: (link: Link) => Promise<unknown>): Promise<Link[]> {
  const done: Link[] = [];
  const failures: string[] = [];
  await Promise.all(
    links.map((link) =>
      act(link).then(
        () => done.push(link),
        (error: unknown) => failures.push(`${shortName(link.shortUrl)}: ${messageOf(error)}`),
      ),
    ),
  );
  if (failures[0]) notifyFailure(`${counted(failures.length, 'link')} could not be changed. ${failures[0]}`);
  void queryClient.invalidateQueries();
  return done;
}

export async function trash(links: Link[]): Promise<void> {
  const done = await forEach(links, (link) => ask(api.DELETE('/v1/links/{id}', at(link))));
  if (done.length === 0) return;
  const undo = () => {
    notifications.hide(id);
    void restore(done);
  };
  const id = notifications.show({
    autoClose: 15_000,
    message: (
      <Group justify="space-between">
        Moved {counted(done.length, 'link')} to the trash
        {/* The button that had the focus is gone with the selection. */}
        <Button size="compact-sm" variant="light" autoFocus onClick={undo}>
          Undo
        </Button>
      </Group>
    ),
  });
}

export async function restore(links: Link[]): Promise<void> {
  const done = await forEach(links, (link) => ask(api.POST('/v1/links/{id}/restore', at(link))));
  if (done.length > 0) notifyDone(`Restored ${counted(done.length, 'link')}`);
}

export async function change(links: Link[], changesOf: (link: Link) => Schemas['LinkChanges']): Promise<void> {
  const done = await forEach(links, (link) =>
    ask(api.PATCH('/v1/links/{id}', { ...at(link), headers: ifMatch(link.version), body: changesOf(link) })),
  );
  if (done.length > 0) notifyDone(`Changed ${counted(done.length, 'link')}`);
}

export function purge(links: Link[], then?: () => void): void {
  confirm({
    title: `Purge ${counted(links.length, 'link')}?`,
    message: 'A purged link cannot be restored, and its key becomes free for a new link.',
    action: 'Purge for good',
    onConfirm: () => {
      void forEach(links, (link) => ask(api.POST('/v1/links/{id}/purge', at(link)))).then((done) => {
        if (done.length === 0) return;
        notifyDone(`Purged ${counted(done.length, 'link')}`);
        then?.();
      });
    },
  });
}
