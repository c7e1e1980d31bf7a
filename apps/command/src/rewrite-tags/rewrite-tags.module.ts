import { Module } from '@nestjs/common';
import { RulesModule } from '../rules/rules.module';
import { DeleteRewriteTagHandler, SaveRewriteTagHandler } from './rewrite-tag.commands';
import { RewriteTagQueries } from './rewrite-tag.queries';
import { RewriteTagsController } from './rewrite-tags.controller';

@Module({
  imports: [RulesModule],
  controllers: [RewriteTagsController],
  providers: [SaveRewriteTagHandler, DeleteRewriteTagHandler, RewriteTagQueries],
})
export class RewriteTagsModule {}
