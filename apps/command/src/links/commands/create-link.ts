import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { CallerCommand } from '../../base/auth/caller-command';
import type { Stored } from '../../base/consistency/stored';
import { LinkCreator } from '../link-creator';
import type { LinkView, NewLinkFields } from '../link-schemas';
import { LinkViews } from '../link-views';

export class CreateLink extends CallerCommand<NewLinkFields, Stored<LinkView>> {}

@CommandHandler(CreateLink)
export class CreateLinkHandler implements ICommandHandler<CreateLink> {
  constructor(
    private readonly creator: LinkCreator,
    private readonly views: LinkViews,
  ) {}

  async execute({ input, caller }: CreateLink): Promise<Stored<LinkView>> {
    return this.views.created(await this.creator.create(input, caller));
  }
}
