import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { matching } from '@waypost/click-store';
import { MISS_TEXT_LIMIT } from '@waypost/click-stream';
import { Database } from '@waypost/database';
import { text } from '@waypost/domain';
import { z } from 'zod';
import { domainsInView } from '../clicks/click-filters';
import { Domains } from '../base/hosts/domains';
import type { Caller } from '../base/auth/caller';

export const missChoiceSchema = z.strictObject({
  domain: z.string().optional().describe('Without it, all domains.'),
  path: text(MISS_TEXT_LIMIT).startsWith('/', 'must begin with /').optional().describe('As listed. Without it, all.'),
});
export type MissChoice = z.output<typeof missChoiceSchema>;

export class ForgetMisses extends Command<void> {
  constructor(
    readonly choice: MissChoice,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(ForgetMisses)
export class ForgetMissesHandler implements ICommandHandler<ForgetMisses> {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  async execute({ choice: { domain, path }, caller }: ForgetMisses): Promise<void> {
    const domains = domainsInView(this.domains, caller.actor, domain);
    const all = this.database.deleteFrom('misses').where(matching({ domains }));
    await (path === undefined ? all : all.where('path', '=', path)).execute();
  }
}
