import { Module } from '@nestjs/common';
import { RulesModule } from '../rules/rules.module';
import { ListRewriteTagsHandler } from './list-tags';
import { RewriteTagsController } from './rewrite-tags.controller';
import { WriteTagHandler } from './write-tag';

@Module({
  imports: [RulesModule],
  controllers: [RewriteTagsController],
  providers: [WriteTagHandler, ListRewriteTagsHandler],
})
export class RewriteTagsModule {}
