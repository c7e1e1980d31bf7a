import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { changeLink, checkKey } from '@waypost/domain';
import type { Stored } from '../../base/consistency/stored';
import type { Caller } from '../../base/auth/caller';
import { randomKey } from '../key-source';
import { LinkInput } from '../link-input';
import type { LinkFields, LinkView } from '../link-schemas';
import { LinkViews } from '../link-views';
import { LinkWriter } from '../link-writer';

export class ChangeLink extends Command<Stored<LinkView>> {
  constructor(
    readonly id: string,
    readonly fields: LinkFields,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(ChangeLink)
export class ChangeLinkHandler implements ICommandHandler<ChangeLink> {
  constructor(
    private readonly input: LinkInput,
    private readonly writer: LinkWriter,
    private readonly views: LinkViews,
  ) {}

  async execute({ id, fields: { key, ...fields }, caller }: ChangeLink): Promise<Stored<LinkView>> {
    if (key !== undefined) checkKey(key, randomKey);
    const { changes, secrets } = await this.input.read(fields);
    return this.views.changed(
      await this.writer.write(id, caller, (link) => changeLink(link, { ...changes, key }), secrets),
    );
  }
}
