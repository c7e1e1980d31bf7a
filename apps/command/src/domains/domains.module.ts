import { Global, Module } from '@nestjs/common';
import { Domains } from '../base/hosts/domains';
import { LoopDetector } from '../loops/loop-detector';
import { DomainWriter } from './domain-writer';
import { ChangeDomainHandler, CreateDomainHandler, DeleteDomainHandler } from './domain.commands';
import { DomainQueries } from './domain.queries';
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
    DomainQueries,
  ],
  exports: [Domains, LoopDetector],
})
export class DomainsModule {}
