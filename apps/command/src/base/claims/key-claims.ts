import { foldKey } from '@waypost/domain';
import type { Claim } from '@waypost/event-store';
import { caseVariantName } from '@waypost/routing';

export function keyScope(domain: string): string {
  return `key ${domain}`;
}

/** Among twins, the oldest holds it. */
export function keyClaim(domain: string, key: string): Claim {
  return { scope: keyScope(domain), name: foldKey(key) };
}

/** Each twin also holds its own spelling, in a scope that it shares with the others. */
export function caseVariantClaim(domain: string, key: string): Claim {
  return claimForLookup(domain, caseVariantName(key));
}

/** The claim whose holder answers a name that routes are looked up by. */
export function claimForLookup(domain: string, lookupName: string): Claim {
  const [folded = '', spelling] = lookupName.split(' ');
  if (spelling === undefined) return { scope: keyScope(domain), name: folded };
  return { scope: `twins ${domain} ${folded}`, name: spelling };
}
