import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { Caller } from '../../base/auth/caller';
import { Permit } from '../../base/auth/permit';
import { type Page, pageSchema, type Paging, pagingSchema } from '../../base/http/paging';
import { Returns } from '../../base/http/returns';
import {
  apiKeyChangesSchema,
  type ApiKeyFields,
  type ApiKeyView,
  apiKeyViewSchema,
  type CreatedApiKey,
  createdApiKeySchema,
  type NewApiKeyFields,
  newApiKeySchema,
} from './api-key-schemas';
import { ChangeApiKey, CreateApiKey, RevokeApiKey } from './api-key.commands';
import { ApiKeyQueries } from './api-key.queries';

@Controller('v1/api-keys')
export class ApiKeysController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: ApiKeyQueries,
  ) {}

  @Post()
  @Permit('admin')
  @Returns('Create an API key, and show its secret once', 201, createdApiKeySchema)
  createApiKey(
    @Body({ schema: newApiKeySchema }) fields: NewApiKeyFields,
    @Caller() caller: Caller,
  ): Promise<CreatedApiKey> {
    return this.commands.execute(new CreateApiKey(fields, caller));
  }

  @Get()
  @Permit('admin')
  @Returns('List the API keys, oldest first', 200, pageSchema(apiKeyViewSchema))
  listApiKeys(@Query({ schema: pagingSchema }) paging: Paging, @Caller() { actor }: Caller): Promise<Page<ApiKeyView>> {
    return this.queries.list(paging, actor);
  }

  @Get(':id')
  @Permit('admin')
  @Returns('Read an API key', 200, apiKeyViewSchema)
  getApiKey(@Param('id') id: string, @Caller() { actor }: Caller): Promise<ApiKeyView> {
    return this.queries.get(id, actor);
  }

  @Patch(':id')
  @Permit('admin')
  @Returns("Change an API key's name, role or domains", 200, apiKeyViewSchema)
  updateApiKey(
    @Param('id') id: string,
    @Body({ schema: apiKeyChangesSchema }) fields: ApiKeyFields,
    @Caller() caller: Caller,
  ): Promise<ApiKeyView> {
    return this.commands.execute(new ChangeApiKey({ id, fields }, caller));
  }

  @Delete(':id')
  @Permit('admin')
  @Returns('Revoke an API key', 204)
  revokeApiKey(@Param('id') id: string, @Caller() caller: Caller): Promise<void> {
    return this.commands.execute(new RevokeApiKey({ id }, caller));
  }
}
