import { Module } from '@nestjs/common';
import { LinksModule } from '../links/links.module';
import { ListTagsHandler } from './list-tags';
import { ReplaceTagHandler } from './replace-tag';
import { TagsController } from './tags.controller';

@Module({ imports: [LinksModule], controllers: [TagsController], providers: [ListTagsHandler, ReplaceTagHandler] })
export class TagsModule {}
