import { Global, Module } from '@nestjs/common';
import { Loops } from '../loops/loops';
import { DomainWriter } from './domain-writer';
import { ChangeDomainHandler, CreateDomainHandler, DeleteDomainHandler } from './domain.commands';
import { GetDomainHandler, ListDomainsHandler } from './domain.queries';
import { Domains } from './domains';
import { DomainsController } from './domains.controller';

@Global()
@Module({
  controllers: [DomainsController],
  providers: [
    Domains,
    DomainWriter,
    Loops,
    CreateDomainHandler,
    ChangeDomainHandler,
    DeleteDomainHandler,
    GetDomainHandler,
    ListDomainsHandler,
  ],
  exports: [Domains, Loops],
})
export class DomainsModule {}
