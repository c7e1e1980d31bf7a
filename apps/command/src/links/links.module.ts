import { Module } from '@nestjs/common';
import { ChangeLinkHandler } from './commands/change-link';
import { CreateLinkHandler } from './commands/create-link';
import { CreateLinksHandler } from './commands/create-links';
import { GetOrCreateLinkHandler } from './commands/get-or-create-link';
import { GetOrCreateShortlinkHandler } from './commands/get-or-create-shortlink';
import { RevertLinkHandler } from './commands/revert-link';
import { PurgeLinkHandler, RestoreLinkHandler, TrashLinkHandler } from './commands/trash';
import { KeySource } from './key-source';
import { LinkCreator } from './link-creator';
import { LinkFinder } from './link-finder';
import { LinkInput } from './link-input';
import { LinkViews } from './link-views';
import { LinkWriter } from './link-writer';
import { LinksController } from './links.controller';
import { GetHistoryHandler } from './queries/get-history';
import { GetLinkHandler } from './queries/get-link';
import { GetQrCodeHandler } from './queries/get-qr-code';
import { ListLinksHandler } from './queries/list-links';
import { CaseVariants } from './case-variants';

const commands = [
  CreateLinkHandler,
  CreateLinksHandler,
  GetOrCreateLinkHandler,
  GetOrCreateShortlinkHandler,
  ChangeLinkHandler,
  RevertLinkHandler,
  TrashLinkHandler,
  RestoreLinkHandler,
  PurgeLinkHandler,
];
const queries = [GetLinkHandler, ListLinksHandler, GetHistoryHandler, GetQrCodeHandler];

@Module({
  controllers: [LinksController],
  providers: [
    KeySource,
    LinkCreator,
    LinkFinder,
    LinkInput,
    LinkViews,
    LinkWriter,
    CaseVariants,
    ...commands,
    ...queries,
  ],
  exports: [KeySource, LinkFinder, LinkInput, LinkViews, LinkWriter],
})
export class LinksModule {}
