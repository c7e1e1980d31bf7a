import { isIP } from 'node:net';
import type { Network } from '@waypost/settings';
import ipaddr from 'ipaddr.js';

const globalUnicast = ipaddr.IPv6.parseCIDR('2000::/3');
const nat64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');

/** Whether an address is public, or lies in one of the networks that the operator allows. */
export function isAllowedAddress(text: string, allowed: readonly Network[]): boolean {
  if (isIP(text) === 0 || !ipaddr.isValid(text)) return false;
  // ipaddr.js reads ::1.2.3.4 as ::ffff:1.2.3.4, but the operating system does not.
  if (/^::\d+\./.test(text)) return false;
  const address = ipaddr.process(text);
  return isPublic(address) || allowed.some((range) => range[0].kind() === address.kind() && address.match(range));
}

function isPublic(address: ipaddr.IPv4 | ipaddr.IPv6): boolean {
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast';
  // An IPv6-only network reaches every IPv4 site through NAT64.
  if (address.match(nat64)) return isPublic(ipaddr.fromByteArray(address.toByteArray().slice(12)));
  return address.match(globalUnicast) && address.range() === 'unicast';
}
