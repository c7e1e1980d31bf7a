import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import type { Network } from '@waypost/settings';
import { buildConnector } from 'undici';
import { mayReach } from './addresses';
import { OutboundError } from './outbound-error';

export type Resolver = (hostname: string) => Promise<string[]>;

export const systemResolver: Resolver = async (hostname) =>
  (await lookup(hostname, { all: true })).map(({ address }) => address);

/**
 * Opens connections to permitted addresses only. The socket gets the very addresses that were judged, so a name that
 * changes its answer between two look-ups gains nothing.
 */
export function guardedConnector(allowed: readonly Network[], resolve: Resolver): buildConnector.connector {
  const guardedLookup: LookupFunction = (hostname, _options, done) => {
    resolve(hostname).then(
      (found) => {
        const permitted = found.filter((address) => mayReach(address, allowed));
        if (permitted.length === 0) return done(new OutboundError(found.length > 0 ? 'address-refused' : 'dns'), []);
        done(
          null,
          permitted.map((address) => ({ address, family: isIP(address) })),
        );
      },
      () => done(new OutboundError('dns'), []),
    );
  };
  // With autoSelectFamily, Node always asks for the whole list. Its default patience is too short for a far server.
  const connect = buildConnector({
    lookup: guardedLookup,
    autoSelectFamily: true,
    autoSelectFamilyAttemptTimeout: 1000,
  });

  return (options, done) => {
    // Node looks up no name for an IP literal.
    const refused = isIP(options.hostname) !== 0 && !mayReach(options.hostname, allowed);
    if (refused) queueMicrotask(() => done(new OutboundError('address-refused'), null));
    else connect(options, done);
  };
}
