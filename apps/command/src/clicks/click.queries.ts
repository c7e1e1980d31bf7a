import { Injectable } from '@nestjs/common';
import { ClickReader } from '@waypost/click-store';
import { DomainError, type Principal } from '@waypost/domain';
import { z } from 'zod';
import { Domains } from '../base/hosts/domains';
import { type Page, pageOf, pagingSchema, readCursor } from '../base/http/paging';
import { clickQuerySchema, filterOf } from './click-filters';
import { type ListedClick, listedClick } from './listed-click';

export const clickListQuerySchema = pagingSchema.extend({
  ...clickQuerySchema.shape,
  sort: z.enum(['newest', 'oldest']).optional().describe('By position. Newest by default, and oldest with "after".'),
});
export type ClickListQuery = z.output<typeof clickListQuerySchema>;

@Injectable()
export class ClickQueries {
  constructor(
    private readonly reader: ClickReader,
    private readonly domains: Domains,
  ) {}

  async list(query: ClickListQuery, actor: Principal): Promise<Page<ListedClick>> {
    const { after, limit, sort = after === undefined ? 'newest' : 'oldest' } = query;
    if (after !== undefined && sort === 'newest')
      throw DomainError.invalid('sort', 'must be oldest when "after" is given');
    const filter = filterOf(this.domains, actor, query);
    const cursor = readCursor(query, z.tuple([z.literal(sort), z.int()]))?.[1];
    const rows =
      sort === 'newest'
        ? await this.reader.before(cursor ?? Number.MAX_SAFE_INTEGER, limit + 1, filter)
        : (await this.reader.after(cursor ?? Number(after ?? 0), limit + 1, filter)).clicks;
    const { items, next } = pageOf(rows, query, (click) => [sort, click.position]);
    return { items: items.map((click) => listedClick(click, this.domains)), next };
  }
}
