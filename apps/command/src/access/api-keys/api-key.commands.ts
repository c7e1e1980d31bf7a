import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { apiKeyAggregate, changeApiKey, createApiKey, requireManageableKey, revokeApiKey } from '@waypost/domain';
import { newId, Streams } from '@waypost/event-store';
import { CallerCommand } from '../../base/auth/caller-command';
import { Domains } from '../../base/hosts/domains';
import {
  type ApiKeyFields,
  type ApiKeyView,
  apiKeyView,
  type CreatedApiKey,
  type NewApiKeyFields,
} from './api-key-schemas';
import { ApiKeys } from './api-keys';

const replayWarning =
  'secret: an earlier request with this Idempotency-Key made this key, and a secret is not shown again. ' +
  'If that answer was lost, revoke this key and create another.';

export class CreateApiKey extends CallerCommand<NewApiKeyFields, CreatedApiKey> {}

@CommandHandler(CreateApiKey)
export class CreateApiKeyHandler implements ICommandHandler<CreateApiKey> {
  constructor(
    private readonly streams: Streams,
    private readonly keys: ApiKeys,
    private readonly domains: Domains,
  ) {}

  async execute({ input, caller }: CreateApiKey): Promise<CreatedApiKey> {
    const { name, role, kind, domains: hosts = null } = input;
    const id = newId();
    let secret: string | null = null;
    const { state, replayed } = await this.streams.execute(apiKeyAggregate, id, caller, async () => {
      const domains = await this.keys.resolveDomains(caller.actor, hosts);
      const created = await this.keys.newSecret(id, kind);
      secret = created.secret;
      return { events: createApiKey({ name, role, domains }, kind), ...created.appendOptions };
    });
    const view = apiKeyView(requireManageableKey(caller.actor, state), this.domains);
    return replayed ? { ...view, secret: null, warnings: [replayWarning] } : { ...view, secret };
  }
}

export class ChangeApiKey extends CallerCommand<{ id: string; fields: ApiKeyFields }, ApiKeyView> {}

@CommandHandler(ChangeApiKey)
export class ChangeApiKeyHandler implements ICommandHandler<ChangeApiKey> {
  constructor(
    private readonly streams: Streams,
    private readonly keys: ApiKeys,
    private readonly domains: Domains,
  ) {}

  async execute({ input: { id, fields }, caller }: ChangeApiKey): Promise<ApiKeyView> {
    const hosts = fields.domains;
    const { state } = await this.streams.execute(apiKeyAggregate, id, caller, async (found) => {
      const key = requireManageableKey(caller.actor, found);
      const domains =
        hosts === undefined ? undefined : await this.keys.resolveDomains(caller.actor, hosts, key.domains);
      return { events: changeApiKey(key, { ...fields, domains }) };
    });
    return apiKeyView(requireManageableKey(caller.actor, state), this.domains);
  }
}

export class RevokeApiKey extends CallerCommand<{ id: string }, void> {}

@CommandHandler(RevokeApiKey)
export class RevokeApiKeyHandler implements ICommandHandler<RevokeApiKey> {
  constructor(
    private readonly streams: Streams,
    private readonly keys: ApiKeys,
  ) {}

  async execute({ input: { id }, caller }: RevokeApiKey): Promise<void> {
    await this.streams.execute(apiKeyAggregate, id, caller, async (found) => {
      requireManageableKey(caller.actor, found);
      return { events: revokeApiKey(), releases: await this.keys.claimsOf(id) };
    });
    await this.keys.deleteYourlsToken(id);
  }
}
