import { Module } from '@nestjs/common';
import { CaseVariants } from './case-variants';
import {
  ChangeLinkHandler,
  PurgeLinkHandler,
  RestoreLinkHandler,
  RevertLinkHandler,
  TrashLinkHandler,
} from './commands/change-link';
import { CreateLinkHandler } from './commands/create-link';
import { CreateLinksHandler } from './commands/create-links';
import { GetOrCreateLinkHandler } from './commands/get-or-create-link';
import { GetOrCreateShortlinkHandler } from './commands/get-or-create-shortlink';
import { KeySource } from './key-source';
import { LinkCreator } from './link-creator';
import { LinkInput } from './link-input';
import { LinkViews } from './link-views';
import { LinkWriter } from './link-writer';
import { LinkQueries } from './link.queries';
import { LinksController } from './links.controller';
import { LinkList } from './queries/link-list';

const createHandlers = [CreateLinkHandler, CreateLinksHandler, GetOrCreateLinkHandler, GetOrCreateShortlinkHandler];
const changeHandlers = [ChangeLinkHandler, RevertLinkHandler, TrashLinkHandler, RestoreLinkHandler, PurgeLinkHandler];
const exported = [KeySource, LinkInput, LinkList, LinkQueries, LinkViews, LinkWriter];

@Module({
  controllers: [LinksController],
  providers: [CaseVariants, LinkCreator, ...exported, ...createHandlers, ...changeHandlers],
  exports: exported,
})
export class LinksModule {}
