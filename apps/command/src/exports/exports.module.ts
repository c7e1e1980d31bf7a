import { Module } from '@nestjs/common';
import { dedicatedPool } from '../base/database/dedicated-pool';
import { LinksModule } from '../links/links.module';
import { RulesModule } from '../rules/rules.module';
import { StreamingModule } from '../streaming/streaming.module';
import { ExportsController } from './exports.controller';
import { LinkExport } from './link-export';
import { LinkPages } from './link-pages';

@Module({
  imports: [StreamingModule, LinksModule, RulesModule],
  controllers: [ExportsController],
  providers: [dedicatedPool, LinkPages, LinkExport],
})
export class ExportsModule {}
