import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { linkAggregate, DomainError, revertLink } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { z } from 'zod';
import type { Stored } from '../../base/consistency/stored';
import type { Caller } from '../../base/auth/caller';
import type { LinkView } from '../link-schemas';
import { LinkViews } from '../link-views';
import { LinkWriter } from '../link-writer';

export const revertSchema = z.strictObject({ version: z.int().min(1) });
export type Revert = z.output<typeof revertSchema>;

export class RevertLink extends Command<Stored<LinkView>> {
  constructor(
    readonly id: string,
    readonly version: number,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(RevertLink)
export class RevertLinkHandler implements ICommandHandler<RevertLink> {
  constructor(
    private readonly streams: Streams,
    private readonly writer: LinkWriter,
    private readonly views: LinkViews,
  ) {}

  async execute({ id, version, caller }: RevertLink): Promise<Stored<LinkView>> {
    const executed = await this.writer.write(id, caller, async (link) => {
      const { state: earlier } = await this.streams.load(linkAggregate, id, (event) => event.version <= version);
      if (earlier?.version !== version)
        throw DomainError.invalid('version', `this link has versions 1 to ${link.version}`);
      return revertLink(link, earlier);
    });
    return this.views.changed(executed);
  }
}
