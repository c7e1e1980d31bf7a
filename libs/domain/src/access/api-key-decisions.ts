import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { differences } from '../values';
import type { ApiKey, ApiKeyEvent, ApiKeyKind, ApiKeySettings } from './api-key';
import { canAccessDomains, type Principal } from './principal';

export function createApiKey(settings: ApiKeySettings, kind: ApiKeyKind = 'standard'): ApiKeyEvent[] {
  return [{ type: 'ApiKeyCreated', data: kind === 'standard' ? settings : { ...settings, kind } }];
}

export function changeApiKey(key: ApiKey, settings: Partial<ApiKeySettings>): ApiKeyEvent[] {
  const data = differences<ApiKeySettings>(key, settings);
  return Object.keys(data).length > 0 ? [{ type: 'ApiKeyChanged', data }] : [];
}

export function revokeApiKey(): ApiKeyEvent[] {
  return [{ type: 'ApiKeyRevoked', data: {} }];
}

/** A key that is limited to some domains may manage only the keys that are limited to those. */
export function requireManageableKey(principal: Principal, key: ApiKey | undefined): ApiKey {
  if (!key) throw DomainError.notFound('API key');
  if (canAccessDomains(principal, key.domains)) return key;
  throw new DomainError('forbidden', 'That API key reaches domains that yours does not.');
}

export function requireGrantableDomains(principal: Principal, domains: string[] | null): void {
  if (canAccessDomains(principal, domains)) return;
  const detail = 'domains: your API key is limited to some domains, and can give access only to those. Name them.';
  throw new DomainError('forbidden', detail, { field: 'domains' });
}

export function requireRoomForApiKey(keyCount: number): void {
  if (keyCount < limits.apiKeys) return;
  throw new DomainError('conflict', `There can be at most ${limits.apiKeys} API keys. Revoke one first.`);
}

export function requireRoomForYourlsKey(yourlsKeyCount: number): void {
  if (yourlsKeyCount < limits.yourlsKeys) return;
  throw new DomainError('conflict', `There can be at most ${limits.yourlsKeys} YOURLS keys. Revoke one first.`);
}
