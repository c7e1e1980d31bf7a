import { apiKeyAggregate, personAggregate, Refusal } from '@waypost/domain';
import type { Streams } from '@waypost/event-store';
import { adminKeyHolder, keyHolder, principalOf } from '../../access/authenticator';
import { hasRole, type Principal, reaches } from '../../access/principal';

/** An import acts with the rights that its caller had at the upload, so it must stop once any of them is gone. */
export async function requireRightsKept(streams: Streams, then: Principal): Promise<void> {
  const now = await asOfNow(streams, then);
  const caller = then.isPerson ? 'The person who' : 'The API key that';
  if (!now) {
    throw new Refusal('forbidden', `${caller} started the import has been ${then.isPerson ? 'removed' : 'revoked'}.`);
  }
  const keptDomains = then.domains?.every((domain) => reaches(now, domain)) ?? !now.domains;
  if (!hasRole(now, then.role) || !keptDomains) {
    throw new Refusal('forbidden', `${caller} started the import has lost rights since. Import the file again.`);
  }
}

async function asOfNow(streams: Streams, { id, isPerson }: Principal): Promise<Principal | undefined> {
  if (id === adminKeyHolder.id) return adminKeyHolder;
  if (isPerson) {
    const { state: person } = await streams.load(personAggregate, id);
    return person && principalOf(person);
  }
  const { state: key } = await streams.load(apiKeyAggregate, id);
  return key && keyHolder(key);
}
