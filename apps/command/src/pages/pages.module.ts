import { Module } from '@nestjs/common';
import { RulesModule } from '../rules/rules.module';
import { ChangePageHandler, CreatePageHandler } from './page.commands';
import { GetPageHandler, ListPagesHandler } from './page.queries';
import { PagesController } from './pages.controller';

@Module({
  imports: [RulesModule],
  controllers: [PagesController],
  providers: [CreatePageHandler, ChangePageHandler, GetPageHandler, ListPagesHandler],
})
export class PagesModule {}
