import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCountryFile } from '../../../test/support/country-file';
import { makeScratchFolder, removeFolder } from '../../../test/support/scratch';
import { Countries } from './countries';

const folder = makeScratchFolder();
afterAll(() => removeFolder(folder));

it.each([
  ['192.0.2.7', 'DE'],
  ['198.51.100.7', 'NP'],
  ['2001:db8::7', 'JP'],
  ['203.0.113.7', undefined],
  ['10.0.0.1', undefined],
  ['no address', undefined],
])('places %s in %s', (address, country) => {
  const file = writeCountryFile(folder, {
    '192.0.2.0/24': { country: { iso_code: 'DE' } },
    '198.51.100.0/24': { country_code: 'np' },
    '2001:db8::/32': { country_code: 'JP' },
    '203.0.113.0/24': { country_code: 'no code' },
  });
  expect(new Countries(file).of(address)).toBe(country);
});

it('does not read an IPv6 address as the IPv4 address with the same first bits', () => {
  const countries = new Countries(writeCountryFile(folder, { '192.0.2.0/24': { country_code: 'DE' } }, 4));
  expect([countries.of('192.0.2.1'), countries.of('c000:201::')]).toEqual(['DE', undefined]);
});

it('names the setting when its file is not a country database', () => {
  writeFileSync(join(folder, 'other'), 'text');
  expect(() => new Countries(join(folder, 'other'))).toThrow('WAYPOST_COUNTRY_DB');
});
