import { readSettings } from '@waypost/settings';
import { isAllowedAddress } from './addresses';

const networks = (list: string) => readSettings({ WAYPOST_OUTBOUND_ALLOW: list }).WAYPOST_OUTBOUND_ALLOW;

it.each([
  ['unspecified', '0.0.0.0 0.1.2.3 ::'],
  ['loopback', '127.0.0.1 127.255.255.254 ::1'],
  ['private', '10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 fc00::1 fd12::1 fec0::1'],
  ['link-local', '169.254.1.1 fe80::1 fe80::1%eth0'],
  ['carrier-grade NAT', '100.64.0.1 100.127.255.255'],
  ['multicast and broadcast', '224.0.0.1 255.255.255.255 ff02::1'],
  ['reserved', '192.0.0.1 192.0.2.1 198.18.0.1 203.0.113.1 240.0.0.1 2001:db8::1 100::1 4000::1'],
  ['IPv4 inside IPv6', '::ffff:10.0.0.1 ::ffff:7f00:1 ::7f00:1 ::8.8.8.8 ::ffff:0:a00:1 64:ff9b::a00:1 64:ff9b:1::1'],
  ['tunnelled', '2002:a00:1::1 2001:0:a00:1::1'],
  ['malformed', 'example 1.2.3 0x7f.1 010.0.0.1'],
])('refuses %s addresses', (_kind, addresses) => {
  expect(addresses.split(' ').filter((address) => isAllowedAddress(address, []))).toEqual([]);
});

it('lets public addresses through, however they are spelt', () => {
  const addresses = ['1.2.3.4', '172.32.0.1', '100.128.0.1', '2a00:1::1', '::ffff:1.2.3.4', '64:ff9b::102:304'];
  expect(addresses.filter((address) => !isAllowedAddress(address, []))).toEqual([]);
});

it('lets through what the operator lists, and nothing beside it', () => {
  const allowed = networks('10.1.0.0/16, fd00::1');
  const addresses = ['10.1.2.3', '::ffff:10.1.2.3', 'fd00::1', '10.2.0.1', 'fd00::2', '::1'];
  expect(addresses.filter((address) => isAllowedAddress(address, allowed))).toEqual(addresses.slice(0, 3));
});
