import { Module } from '@nestjs/common';
import { LinksModule } from '../links/links.module';
import { DeleteTagHandler, RenameTagHandler, TagReplacer } from './tag.commands';
import { TagQueries } from './tag.queries';
import { TagsController } from './tags.controller';

@Module({
  imports: [LinksModule],
  controllers: [TagsController],
  providers: [TagQueries, TagReplacer, RenameTagHandler, DeleteTagHandler],
})
export class TagsModule {}
