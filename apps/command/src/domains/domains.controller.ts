import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import type { Stored } from '../base/consistency/stored';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { Returns, ReturnsStored } from '../base/http/returns';
import {
  domainChangesSchema,
  type DomainFields,
  type DomainView,
  domainViewSchema,
  type NewDomainFields,
  newDomainSchema,
} from './domain-schemas';
import { ChangeDomain, CreateDomain, DeleteDomain } from './domain.commands';
import { DomainQueries } from './domain.queries';

@Controller('v1/domains')
export class DomainsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: DomainQueries,
  ) {}

  @Post()
  @Permit('admin')
  @ReturnsStored('Add a domain', 201, domainViewSchema)
  createDomain(
    @Body({ schema: newDomainSchema }) fields: NewDomainFields,
    @Caller() caller: Caller,
  ): Promise<Stored<DomainView>> {
    return this.commands.execute(new CreateDomain(fields, caller));
  }

  @Get()
  @Permit('viewer')
  @Returns('List the domains, the default one first', 200, pageSchema(domainViewSchema))
  listDomains(@Query({ schema: pagingSchema }) paging: Paging, @Caller() { actor }: Caller): Promise<Page<DomainView>> {
    return this.queries.list(paging, actor);
  }

  @Get(':host')
  @Permit('viewer')
  @Returns('Read a domain', 200, domainViewSchema)
  getDomain(@Param('host') host: string, @Caller() { actor }: Caller): Promise<DomainView> {
    return this.queries.get(host, actor);
  }

  @Patch(':host')
  @Permit('admin')
  @ReturnsStored('Change a domain', 200, domainViewSchema)
  updateDomain(
    @Param('host') host: string,
    @Body({ schema: domainChangesSchema }) fields: DomainFields,
    @Caller() caller: Caller,
  ): Promise<Stored<DomainView>> {
    return this.commands.execute(new ChangeDomain({ host, fields }, caller));
  }

  @Delete(':host')
  @Permit('admin')
  @ReturnsStored('Delete a domain that has no links', 204)
  deleteDomain(@Param('host') host: string, @Caller() caller: Caller): Promise<Stored> {
    return this.commands.execute(new DeleteDomain({ host }, caller));
  }
}
