import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ipaddr from 'ipaddr.js';

type Value = string | number | { [name: string]: Value };
type Branch = { node: number } | { offset: number } | undefined;

/** Writes a MaxMind DB file that maps each CIDR range to its record, and returns its path. No ranges may overlap. */
export function writeCountryFile(folder: string, records: Record<string, Value>, ipVersion: 4 | 6 = 6): string {
  const nodes: Branch[][] = [[undefined, undefined]];
  let data = Buffer.alloc(0);
  for (const [range, record] of Object.entries(records)) {
    const bits = bitsOf(range, ipVersion);
    let node = nodes[0]!;
    for (const bit of bits.slice(0, -1)) {
      const branch = (node[bit] ??= { node: nodes.push([undefined, undefined]) - 1 }) as { node: number };
      node = nodes[branch.node]!;
    }
    node[bits.at(-1)!] = { offset: data.length };
    data = Buffer.concat([data, encode(record)]);
  }

  const separator = Buffer.alloc(16);
  const tree = Buffer.alloc(nodes.length * 6);
  nodes.flat().forEach((branch, index) => {
    const past = branch && 'offset' in branch ? separator.length + branch.offset : 0;
    tree.writeUIntBE(branch && 'node' in branch ? branch.node : nodes.length + past, index * 3, 3);
  });
  const marker = Buffer.from('\xab\xcd\xefMaxMind.com', 'latin1');
  const metadata = { node_count: nodes.length, record_size: 24, ip_version: ipVersion, build_epoch: 0 };
  const file = join(folder, 'countries.mmdb');
  writeFileSync(file, Buffer.concat([tree, separator, data, marker, encode(metadata)]));
  return file;
}

/** In a tree of IPv6 addresses, IPv4 lies below 96 zeros. */
function bitsOf(range: string, ipVersion: number): number[] {
  const [address, length] = ipaddr.parseCIDR(range);
  const digits = address.toByteArray().map((byte) => byte.toString(2).padStart(8, '0'));
  const above = address.kind() === 'ipv4' && ipVersion === 6 ? '0'.repeat(96) : '';
  return Array.from(above + digits.join('').slice(0, length), Number);
}

/** A byte with the type in its top three bits and the size in the rest, then the content. */
function encode(value: Value): Buffer {
  if (typeof value === 'string') return Buffer.from([(2 << 5) | value.length, ...Buffer.from(value)]);
  if (typeof value === 'number') return Buffer.from([(5 << 5) | 2, value >> 8, value & 255]);
  const entries = Object.entries(value);
  return Buffer.concat([Buffer.from([(7 << 5) | entries.length]), ...entries.flat().map(encode)]);
}
