import { Injectable } from '@nestjs/common';
import { ClickReader } from '@waypost/click-store';
import type { Principal } from '@waypost/domain';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Domains } from '../base/hosts/domains';
import { StreamingResponses } from '../streaming/streaming-responses';
import { clickQuerySchema, filterOf } from './click-filters';
import { formats } from './click-formats';
import { listedClick } from './listed-click';

export const clickExportQuerySchema = clickQuerySchema.extend({
  format: z.enum(['csv', 'ndjson'], 'must be csv or ndjson').default('csv'),
});
export type ClickExportQuery = z.output<typeof clickExportQuerySchema>;

const pageSize = 1000;

@Injectable()
export class ClickExport {
  constructor(
    private readonly reader: ClickReader,
    private readonly responses: StreamingResponses,
    private readonly domains: Domains,
  ) {}

  /** Sends the clicks that are stored at the start. It reads page by page, so a slow client holds no transaction open. */
  async send(query: ClickExportQuery, caller: Principal, reply: FastifyReply): Promise<void> {
    const filter = filterOf(this.domains, caller, query);
    const { contentType, header, lines } = formats[query.format];
    const last = await this.reader.head();
    const headers = {
      'Content-Type': contentType,
      'Content-Disposition': `attachment; filename="clicks.${query.format}"`,
    };
    await this.responses.serve(reply, caller, headers, async (response) => {
      await response.write(header);
      for (let position = Number(query.after ?? 0); position < last;) {
        const page = await this.reader.scan(position, pageSize, filter);
        const clicks = page.clicks.filter((click) => click.position <= last);
        await response.write(lines(clicks.map((click) => listedClick(click, this.domains))));
        position = page.position;
      }
      return true;
    });
  }
}
