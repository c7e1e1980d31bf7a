import { foldName } from '@waypost/domain';
import type { Claim } from '@waypost/event-store';
import { digestOf } from '../tokens';

/** Each person holds one claim in this scope, which is also how they are counted and found at sign-in. */
export const NAME_SCOPE = 'person';

export function nameClaim(name: string): Claim {
  // Folding can make a name many times longer than an index entry may be.
  return { scope: NAME_SCOPE, name: digestOf(foldName(name)) };
}
