import ipaddr from 'ipaddr.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;
type Networks = readonly [Address, number][];

export const maxForwardedHops = 32;
const plainIPv4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)\.){3}(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/;

const maxKnownProxies = 1000;
const knownProxies = new WeakMap<Networks, Set<string>>();

/** Reads an address as proxies write it: perhaps with a port, in brackets, or IPv4 wrapped in IPv6. */
export function parseAddress(text: string): Address | undefined {
  const trimmed = text.trim();
  const bare = /^\[([^\]]*)\](?::\d+)?$/.exec(trimmed)?.[1] ?? /^([\d.]+):\d+$/.exec(trimmed)?.[1] ?? trimmed;
  if (bare.length > 64) return undefined;
  const valid = bare.includes(':') ? ipaddr.IPv6.isValid(bare) : ipaddr.IPv4.isValidFourPartDecimal(bare);
  return valid ? ipaddr.process(bare) : undefined;
}

export function isWithin(address: Address | undefined, networks: Networks): boolean {
  return networks.some(([base, bits]) => address?.kind() === base.kind() && address.match(base, bits));
}

/**
 * Walks X-Forwarded-For from the right for as long as each sender is a trusted proxy. Everything further left is the
 * client's own claim. An entry that is no address ends the walk at the proxy that wrote it.
 */
export function clientAddress(peer: string, forwardedFor: string | undefined, trusted: Networks): string {
  if (trusted.length === 0 || forwardedFor === undefined)
    return peer.startsWith('::ffff:') && peer.includes('.') ? peer.slice(7) : peer;
  const entries = forwardedFor.split(',');
  let client: string | undefined;
  for (let hops = 0; hops < maxForwardedHops && entries.length > 0 && isProxy(client ?? peer, trusted); hops++) {
    const sender = canonical(entries.pop() ?? '');
    if (sender === undefined) break;
    client = sender;
  }
  return client ?? canonical(peer) ?? peer;
}

/** Known proxies are cached, because parsing an address is slow and the same few proxies bring every visit. */
export function isProxy(address: string, trusted: Networks): boolean {
  let known = knownProxies.get(trusted);
  if (known?.has(address)) return true;
  if (!isWithin(parseAddress(address), trusted)) return false;
  if (!known || known.size >= maxKnownProxies) knownProxies.set(trusted, (known = new Set()));
  known.add(address);
  return true;
}

function canonical(text: string): string | undefined {
  const trimmed = text.trim();
  return plainIPv4.test(trimmed) ? trimmed : parseAddress(trimmed)?.toString();
}

/** The addresses that one client is assumed to control: an IPv4 address, or the /64 around an IPv6 address. */
export function clientNetworkOf(address: string): string {
  const parsed = parseAddress(address);
  return parsed instanceof ipaddr.IPv6
    ? `${new ipaddr.IPv6([...parsed.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`
    : address;
}
