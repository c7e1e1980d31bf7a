import ipaddr from 'ipaddr.js';
import { clientAddress, clientNetworkOf } from './client-address';

const trusted = ['10.0.0.0/8', 'fd00::/8'].map((range) => ipaddr.parseCIDR(range));

it.each([
  ['an untrusted peer, whatever it claims', '198.51.100.1', '192.0.2.1', '198.51.100.1'],
  ['the last untrusted entry, not the first', '10.0.0.1', '192.0.2.66, 192.0.2.1, 10.0.0.2', '192.0.2.1'],
  ['an address with a port', '10.0.0.1', '192.0.2.1:4711', '192.0.2.1'],
  ['IPv6 with brackets and a port', 'fd00::1', '[2001:DB8:0::1]:443, fd00::2', '2001:db8::1'],
  ['IPv4 inside IPv6', '::ffff:10.0.0.1', '::ffff:192.0.2.1', '192.0.2.1'],
  ['the proxy that wrote something unreadable', '10.0.0.1', '192.0.2.66, unknown, 10.0.0.2', '10.0.0.2'],
  ['the peer, for shorthand that only looks like an address', '10.0.0.1', '1', '10.0.0.1'],
  ['the first entry, when all are trusted', '10.0.0.1', '10.0.0.3,10.0.0.2', '10.0.0.3'],
  ['the peer, without a header', '::ffff:10.0.0.1', undefined, '10.0.0.1'],
])('finds %s', (_name, peer, forwardedFor, client) => expect(clientAddress(peer, forwardedFor, trusted)).toBe(client));

it('takes a whole IPv6 /64 for one client', () => {
  expect(clientNetworkOf('2001:db8:0:1::1')).toBe(clientNetworkOf('2001:db8:0:1:ffff::2'));
  expect(clientNetworkOf('2001:db8:0:1::1')).not.toBe(clientNetworkOf('2001:db8:0:2::1'));
});
