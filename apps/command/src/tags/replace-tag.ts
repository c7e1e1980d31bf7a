import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Database } from '@waypost/database';
import { DomainError, replaceTag } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { sql } from 'kysely';
import pMap from 'p-map';
import { ReadModels } from '../base/consistency/read-models';
import { Stored } from '../base/consistency/stored';
import type { Caller } from '../base/auth/caller';
import { LinkWriter } from '../links/link-writer';
import type { TagView } from './list-tags';

const linksPerStep = 1000;

/** Renames a tag on every link within the caller's reach, trashed ones too; without a replacement, takes it off. */
export class ReplaceTag extends Command<Stored<TagView | undefined>> {
  constructor(
    readonly tag: string,
    readonly replacement: string | undefined,
    readonly caller: Caller,
  ) {
    super();
  }
}

/** A tag has no stream of its own: each link records the change, so its history stays whole. */
@CommandHandler(ReplaceTag)
export class ReplaceTagHandler implements ICommandHandler<ReplaceTag> {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly readModels: ReadModels,
    private readonly writer: LinkWriter,
  ) {}

  async execute(command: ReplaceTag): Promise<Stored<TagView | undefined>> {
    if (!(await this.readModels.listReaches(await this.store.head()))) {
      const detail = 'The link list is behind, so the links with this tag are not known. Nothing was changed.';
      throw new DomainError('unavailable', detail, { retryAfter: 2 });
    }
    let [links, position] = [0, 0];
    for (
      let ids = await this.taggedAfter('', command);
      ids.length > 0;
      ids = await this.taggedAfter(ids.at(-1), command)
    ) {
      const positions = await pMap(ids, (id) => this.replaceOn(id, command), { concurrency: 200 });
      links += ids.length;
      position = Math.max(position, ...positions);
    }
    if (links === 0) throw DomainError.notFound('tag');
    return new Stored(command.replacement === undefined ? undefined : { name: command.replacement, links }, position);
  }

  private async taggedAfter(id: string | undefined, { tag, caller: { actor } }: ReplaceTag): Promise<string[]> {
    let query = this.database
      .selectFrom('link_list')
      .select('id')
      .where(sql<boolean>`tags @> ${[tag]}::text[]`);
    if (actor.domains) query = query.where(sql<boolean>`domain = any(${actor.domains}::text[])`);
    const rows = await query
      .where('id', '>', id ?? '')
      .orderBy('id')
      .limit(linksPerStep)
      .execute();
    return rows.map((row) => row.id);
  }

  private async replaceOn(id: string, { tag, replacement, caller: { actor } }: ReplaceTag): Promise<number> {
    try {
      return (await this.writer.write(id, { actor }, (link) => replaceTag(link, tag, replacement))).position;
    } catch (error) {
      if (error instanceof DomainError && error.code === 'not-found') return 0; // purged meanwhile
      throw error;
    }
  }
}
