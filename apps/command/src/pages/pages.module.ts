import { Module } from '@nestjs/common';
import { RulesModule } from '../rules/rules.module';
import { ChangePageHandler, CreatePageHandler, DeletePageHandler } from './page.commands';
import { PageQueries } from './page.queries';
import { PagesController } from './pages.controller';
import { PreviewController } from './preview.controller';

@Module({
  imports: [RulesModule],
  controllers: [PagesController, PreviewController],
  providers: [CreatePageHandler, ChangePageHandler, DeletePageHandler, PageQueries],
})
export class PagesModule {}
