import { Module } from '@nestjs/common';
import { JobsModule } from '@waypost/jobs';
import { AccessModule } from '../access/access.module';
import { LinksModule } from '../links/links.module';
import { RulesModule } from '../rules/rules.module';
import { ImportFiles } from './import-files';
import { ImportQueries } from './import.queries';
import { ImportsController } from './imports.controller';
import { ImportJobs } from './job/import-jobs';
import { Importer } from './job/importer';
import { LinkLoader } from './links/link-loader';
import { RuleLoader } from './rules/rule-loader';
import { RuleLoops } from './rules/rule-loops';
import { StartImportHandler } from './start-import';
import { Uploads } from './uploads';

const job = [ImportJobs, Importer, LinkLoader, RuleLoader, RuleLoops];

@Module({
  imports: [AccessModule, JobsModule, LinksModule, RulesModule],
  controllers: [ImportsController],
  providers: [ImportFiles, ImportQueries, StartImportHandler, Uploads, ...job],
})
export class ImportsModule {}
