import { foldKey } from '@waypost/domain';
import type { Claim } from '@waypost/event-store';
import { caseVariantName } from '@waypost/routing';

export function keyScope(domain: string): string {
  return `key ${domain}`;
}

/** Among links whose keys differ only in case, the oldest holds this claim. */
export function keyClaim(domain: string, key: string): Claim {
  return { scope: keyScope(domain), name: foldKey(key) };
}

/** Each case variant also claims its exact spelling, in a scope that it shares with the other variants. */
export function caseVariantClaim(domain: string, key: string): Claim {
  return claimForLookup(domain, caseVariantName(key));
}

/** Returns the claim held by the link whose route has this name. */
export function claimForLookup(domain: string, lookupName: string): Claim {
  const [folded = '', spelling] = lookupName.split(' ');
  if (spelling === undefined) return { scope: keyScope(domain), name: folded };
  return { scope: `twins ${domain} ${folded}`, name: spelling };
}
