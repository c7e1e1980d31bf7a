import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { matching } from '@waypost/click-store';
import { MISS_TEXT_LIMIT } from '@waypost/click-stream';
import { Database } from '@waypost/database';
import { text } from '@waypost/domain';
import { z } from 'zod';
import { CallerCommand } from '../base/auth/caller-command';
import { domainsInScope } from '../base/auth/domain-scope';
import { Domains } from '../base/hosts/domains';

export const missSelectionSchema = z.strictObject({
  domain: z.string().optional().describe('Without it, all domains.'),
  path: text(MISS_TEXT_LIMIT)
    .startsWith('/', 'must begin with /')
    .optional()
    .describe('As the list shows it. Without it, all paths.'),
});
export type MissSelection = z.output<typeof missSelectionSchema>;

export class DeleteMisses extends CallerCommand<MissSelection, void> {}

@CommandHandler(DeleteMisses)
export class DeleteMissesHandler implements ICommandHandler<DeleteMisses> {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  async execute({ input: { domain, path }, caller }: DeleteMisses): Promise<void> {
    const domains = domainsInScope(this.domains, caller.actor, domain);
    const all = this.database.deleteFrom('misses').where(matching({ domains }));
    await (path === undefined ? all : all.where('path', '=', path)).execute();
  }
}
