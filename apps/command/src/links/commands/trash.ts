import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { restoreLink, trashLink } from '@waypost/domain';
import { Stored } from '../../base/consistency/stored';
import type { Caller } from '../../base/auth/caller';
import type { LinkView } from '../link-schemas';
import { LinkViews } from '../link-views';
import { LinkWriter } from '../link-writer';

abstract class TrashCommand<Body> extends Command<Stored<Body>> {
  constructor(
    readonly id: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

export class TrashLink extends TrashCommand<undefined> {}

@CommandHandler(TrashLink)
export class TrashLinkHandler implements ICommandHandler<TrashLink> {
  constructor(private readonly writer: LinkWriter) {}

  async execute({ id, caller }: TrashLink): Promise<Stored> {
    return new Stored(undefined, (await this.writer.write(id, caller, trashLink)).position);
  }
}

export class RestoreLink extends TrashCommand<LinkView> {}

@CommandHandler(RestoreLink)
export class RestoreLinkHandler implements ICommandHandler<RestoreLink> {
  constructor(
    private readonly writer: LinkWriter,
    private readonly views: LinkViews,
  ) {}

  async execute({ id, caller }: RestoreLink): Promise<Stored<LinkView>> {
    return this.views.changed(await this.writer.write(id, caller, restoreLink));
  }
}

export class PurgeLink extends TrashCommand<{ id: string }> {}

@CommandHandler(PurgeLink)
export class PurgeLinkHandler implements ICommandHandler<PurgeLink> {
  constructor(private readonly writer: LinkWriter) {}

  async execute({ id, caller }: PurgeLink): Promise<Stored<{ id: string }>> {
    return new Stored({ id }, (await this.writer.purge(id, caller)).position);
  }
}
