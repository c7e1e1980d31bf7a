import { Module } from '@nestjs/common';
import { LinksModule } from '../links/links.module';
import { ListTagsHandler } from './list-tags';
import { DeleteTagHandler, RenameTagHandler, TagReplacer } from './replace-tag';
import { TagsController } from './tags.controller';

@Module({
  imports: [LinksModule],
  controllers: [TagsController],
  providers: [ListTagsHandler, TagReplacer, RenameTagHandler, DeleteTagHandler],
})
export class TagsModule {}
