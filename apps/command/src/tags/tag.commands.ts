import { Injectable } from '@nestjs/common';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Database } from '@waypost/database';
import { DomainError, replaceTag } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { sql } from 'kysely';
import pMap from 'p-map';
import type { Caller } from '../base/auth/caller';
import { CallerCommand } from '../base/auth/caller-command';
import { ReadModels } from '../base/consistency/read-models';
import { Stored } from '../base/consistency/stored';
import { LinkWriter } from '../links/link-writer';
import type { TagView } from './tag.queries';

const pageSize = 1000;
const concurrency = 200;

/** A tag has no stream of its own. Each link records the change, so that the link's history is complete. */
@Injectable()
export class TagReplacer {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly readModels: ReadModels,
    private readonly writer: LinkWriter,
  ) {}

  /** Changes every link that the caller may access, trashed ones too. Without a `replacement`, removes the tag. */
  async replace(
    tag: string,
    replacement: string | undefined,
    { actor }: Caller,
  ): Promise<{ links: number; position: number }> {
    if (!(await this.readModels.waitForLinkList(await this.store.head()))) {
      const detail = 'The link list is behind, so the links with this tag are not known. Nothing was changed.';
      throw new DomainError('unavailable', detail, { retryAfter: 2 });
    }
    const replaceOn = async (id: string): Promise<number> => {
      try {
        return (await this.writer.execute(id, { actor }, (link) => replaceTag(link, tag, replacement))).position;
      } catch (error) {
        if (error instanceof DomainError && error.code === 'not-found') return 0; // It has been purged meanwhile.
        throw error;
      }
    };
    let [links, position] = [0, 0];
    for (let after: string | undefined = ''; after !== undefined;) {
      const ids: string[] = await this.taggedAfter(after, tag, actor.domains);
      position = Math.max(position, ...(await pMap(ids, replaceOn, { concurrency })));
      links += ids.length;
      after = ids.at(-1);
    }
    if (links === 0) throw DomainError.notFound('tag');
    return { links, position };
  }

  private async taggedAfter(id: string, tag: string, domains: string[] | undefined): Promise<string[]> {
    const { rows } = await sql<{ id: string }>`
      select id from link_list
      where tags @> ${[tag]}::text[] and id > ${id} and ${domains ? sql`domain = any(${domains}::text[])` : sql`true`}
      order by id limit ${pageSize}`.execute(this.database);
    return rows.map((row) => row.id);
  }
}

export class RenameTag extends CallerCommand<{ tag: string; name: string }, Stored<TagView>> {}

@CommandHandler(RenameTag)
export class RenameTagHandler implements ICommandHandler<RenameTag> {
  constructor(private readonly replacer: TagReplacer) {}

  async execute({ input: { tag, name }, caller }: RenameTag): Promise<Stored<TagView>> {
    const { links, position } = await this.replacer.replace(tag, name, caller);
    return new Stored({ name, links }, position);
  }
}

export class DeleteTag extends CallerCommand<{ tag: string }, Stored> {}

@CommandHandler(DeleteTag)
export class DeleteTagHandler implements ICommandHandler<DeleteTag> {
  constructor(private readonly replacer: TagReplacer) {}

  async execute({ input: { tag }, caller }: DeleteTag): Promise<Stored> {
    return new Stored(undefined, (await this.replacer.replace(tag, undefined, caller)).position);
  }
}
