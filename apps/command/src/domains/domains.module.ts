import { Global, Module } from '@nestjs/common';
import { LoopDetector } from '../loops/loop-detector';
import { DomainWriter } from './domain-writer';
import { ChangeDomainHandler, CreateDomainHandler, DeleteDomainHandler } from './domain.commands';
import { GetDomainHandler, ListDomainsHandler } from './domain.queries';
import { Domains } from '../base/hosts/domains';
import { DomainsController } from './domains.controller';

@Global()
@Module({
  controllers: [DomainsController],
  providers: [
    Domains,
    DomainWriter,
    LoopDetector,
    CreateDomainHandler,
    ChangeDomainHandler,
    DeleteDomainHandler,
    GetDomainHandler,
    ListDomainsHandler,
  ],
  exports: [Domains, LoopDetector],
})
export class DomainsModule {}
