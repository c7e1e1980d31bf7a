import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { tagSchema } from '@waypost/domain';
import { sql } from 'kysely';
import { z } from 'zod';
import type { Caller } from '../base/auth/caller';
import { type Page, pageOf, type Paging, readCursor } from '../base/http/paging';

export const tagViewSchema = z.object({ name: z.string(), links: z.int() }).meta({ id: 'Tag' });
export type TagView = z.output<typeof tagViewSchema>;

@Injectable()
export class TagQueries {
  constructor(private readonly database: Database) {}

  async list(paging: Paging, { actor }: Caller): Promise<Page<TagView>> {
    const { rows } = await sql<TagView>`
      select name, count(*) as links from link_list, unnest(tags) name
      where not trashed and tags <> '{}' and name collate "C" > ${readCursor(paging, tagSchema) ?? ''}
        and ${actor.domains ? sql`domain = any(${actor.domains}::text[])` : sql`true`}
      group by name order by name collate "C" limit ${paging.limit + 1}`.execute(this.database);
    return pageOf(rows, paging, (tag) => tag.name);
  }
}
