import { Injectable } from '@nestjs/common';
import { ClickReader } from '@waypost/click-store';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { Principal } from '../base/auth/principal';
import { Domains } from '../base/hosts/domains';
import { clickChoiceSchema, filterOf } from './click-filters';
import { formats } from './click-formats';
import { listedClick } from './listed-click';
import { StreamingResponses } from '../streaming/streaming-responses';

export const exportSchema = clickChoiceSchema.extend({
  format: z.enum(['csv', 'ndjson'], 'must be csv or ndjson').default('csv'),
});
export type ExportChoice = z.output<typeof exportSchema>;

const pageSize = 1000;

@Injectable()
export class ClickExport {
  constructor(
    private readonly reader: ClickReader,
    private readonly outflows: StreamingResponses,
    private readonly domains: Domains,
  ) {}

  /** Sends the clicks that are stored when it begins. No transaction stays open while the reader is waited for. */
  async send(choice: ExportChoice, caller: Principal, reply: FastifyReply): Promise<void> {
    const filter = filterOf(this.domains, caller, choice);
    const { type, head, line } = formats[choice.format];
    const last = await this.reader.head();
    const headers = { 'Content-Type': type, 'Content-Disposition': `attachment; filename="clicks.${choice.format}"` };
    await this.outflows.serve(reply, caller, headers, async (outflow) => {
      await outflow.write(head);
      for (let position = Number(choice.after ?? 0); position < last;) {
        const page = await this.reader.stride(position, pageSize, filter);
        const clicks = page.clicks.filter((click) => click.position <= last);
        await outflow.write(clicks.map((click) => line(listedClick(click, this.domains))).join(''));
        position = page.position;
      }
      return true;
    });
  }
}
