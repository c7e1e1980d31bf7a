import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import type { Network } from '@waypost/settings';
import { buildConnector } from 'undici';
import { isAllowedAddress } from './addresses';
import { OutboundError } from './outbound-error';

export type Resolver = (hostname: string) => Promise<string[]>;

export const systemResolver: Resolver = async (hostname) =>
  (await lookup(hostname, { all: true })).map(({ address }) => address);

/**
 * Opens connections to allowed addresses only. The socket uses exactly the addresses that were checked, which defeats
 * DNS rebinding.
 */
export function guardedConnector(allowed: readonly Network[], resolve: Resolver): buildConnector.connector {
  const guardedLookup: LookupFunction = (hostname, _options, done) => {
    resolve(hostname).then(
      (found) => {
        const permitted = found.filter((address) => isAllowedAddress(address, allowed));
        if (permitted.length === 0) return done(new OutboundError(found.length > 0 ? 'address-refused' : 'dns'), []);
        const addresses = permitted.map((address) => ({ address, family: isIP(address) }));
        done(null, addresses);
      },
      () => done(new OutboundError('dns'), []),
    );
  };
  // With autoSelectFamily, Node always asks for all addresses. Its default timeout is too short for a distant server.
  const connect = buildConnector({
    lookup: guardedLookup,
    autoSelectFamily: true,
    autoSelectFamilyAttemptTimeout: 1000,
  });

  return (options, done) => {
    // Node skips the lookup for an IP address, so that case is checked here.
    const refused = isIP(options.hostname) !== 0 && !isAllowedAddress(options.hostname, allowed);
    if (refused) queueMicrotask(() => done(new OutboundError('address-refused'), null));
    else connect(options, done);
  };
}
