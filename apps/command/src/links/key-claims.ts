import { foldKey } from '@waypost/domain';
import type { Claim } from '@waypost/event-store';

export function keyScope(domain: string): string {
  return `key ${domain}`;
}

export function keyClaim(domain: string, key: string): Claim {
  return { scope: keyScope(domain), name: foldKey(key) };
}
