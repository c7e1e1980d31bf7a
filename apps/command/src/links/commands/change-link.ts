import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { changeLink, checkKey, DomainError, linkAggregate, restoreLink, revertLink, trashLink } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { CallerCommand } from '../../base/auth/caller-command';
import { Stored } from '../../base/consistency/stored';
import { randomKey } from '../key-source';
import { LinkInput } from '../link-input';
import type { LinkFields, LinkView } from '../link-schemas';
import { LinkWriter } from '../link-writer';

export class ChangeLink extends CallerCommand<{ id: string; fields: LinkFields }, Stored<LinkView>> {}

@CommandHandler(ChangeLink)
export class ChangeLinkHandler implements ICommandHandler<ChangeLink> {
  constructor(
    private readonly input: LinkInput,
    private readonly writer: LinkWriter,
  ) {}

  async execute({ input, caller }: ChangeLink): Promise<Stored<LinkView>> {
    const { key, ...fields } = input.fields;
    if (key !== undefined) checkKey(key, randomKey);
    const { changes, secrets } = await this.input.read(fields);
    return this.writer.write(input.id, caller, (link) => changeLink(link, { key, ...changes }), secrets);
  }
}

export class RevertLink extends CallerCommand<{ id: string; version: number }, Stored<LinkView>> {}

@CommandHandler(RevertLink)
export class RevertLinkHandler implements ICommandHandler<RevertLink> {
  constructor(
    private readonly streams: Streams,
    private readonly writer: LinkWriter,
  ) {}

  execute({ input: { id, version }, caller }: RevertLink): Promise<Stored<LinkView>> {
    return this.writer.write(id, caller, async (link) => {
      const { state: earlier } = await this.streams.load(linkAggregate, id, (event) => event.version <= version);
      if (earlier?.version === version) return revertLink(link, earlier);
      throw DomainError.invalid('version', `this link has versions 1 to ${link.version}`);
    });
  }
}

export class TrashLink extends CallerCommand<{ id: string }, Stored> {}

@CommandHandler(TrashLink)
export class TrashLinkHandler implements ICommandHandler<TrashLink> {
  constructor(private readonly writer: LinkWriter) {}

  async execute({ input: { id }, caller }: TrashLink): Promise<Stored> {
    return new Stored(undefined, (await this.writer.execute(id, caller, trashLink)).position);
  }
}

export class RestoreLink extends CallerCommand<{ id: string }, Stored<LinkView>> {}

@CommandHandler(RestoreLink)
export class RestoreLinkHandler implements ICommandHandler<RestoreLink> {
  constructor(private readonly writer: LinkWriter) {}

  execute({ input: { id }, caller }: RestoreLink): Promise<Stored<LinkView>> {
    return this.writer.write(id, caller, restoreLink);
  }
}

export class PurgeLink extends CallerCommand<{ id: string }, Stored<{ id: string }>> {}

@CommandHandler(PurgeLink)
export class PurgeLinkHandler implements ICommandHandler<PurgeLink> {
  constructor(private readonly writer: LinkWriter) {}

  async execute({ input: { id }, caller }: PurgeLink): Promise<Stored<{ id: string }>> {
    return new Stored({ id }, (await this.writer.purge(id, caller)).position);
  }
}
