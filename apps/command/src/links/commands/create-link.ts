import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Stored } from '../../base/consistency/stored';
import type { Caller } from '../../base/auth/caller';
import { LinkCreator } from '../link-creator';
import type { LinkView, NewLinkFields } from '../link-schemas';
import { LinkViews } from '../link-views';

export class CreateLink extends Command<Stored<LinkView>> {
  constructor(
    readonly fields: NewLinkFields,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(CreateLink)
export class CreateLinkHandler implements ICommandHandler<CreateLink> {
  constructor(
    private readonly creator: LinkCreator,
    private readonly views: LinkViews,
  ) {}

  async execute({ fields, caller }: CreateLink): Promise<Stored<LinkView>> {
    return this.views.created(await this.creator.create(fields, caller));
  }
}
