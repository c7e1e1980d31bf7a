import { Module } from '@nestjs/common';
import { RulesModule } from '../rules/rules.module';
import { ListRewriteTagsHandler } from './list-tags';
import { DeleteRewriteTagHandler, SaveRewriteTagHandler } from './rewrite-tag.commands';
import { RewriteTagsController } from './rewrite-tags.controller';

@Module({
  imports: [RulesModule],
  controllers: [RewriteTagsController],
  providers: [SaveRewriteTagHandler, DeleteRewriteTagHandler, ListRewriteTagsHandler],
})
export class RewriteTagsModule {}
