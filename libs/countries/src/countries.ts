import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { messageOf } from '@waypost/logging';
import { StartupError } from '@waypost/settings';
import { LRUCache } from 'lru-cache';
import { type CountryResponse, Reader } from 'mmdb-lib';

/** MaxMind's files and those of the ip-location-db project store the country in different fields. */
type CountryRecord = CountryResponse & { country_code?: unknown };

/** Looks up the country of an IP address in the operator's .mmdb file. Without a file, every lookup finds nothing. */
export class Countries {
  private readonly reader: Reader<CountryRecord> | undefined;

  constructor(file: string | undefined) {
    try {
      // Decoding a record costs far more than finding it, and a few hundred records serve all addresses.
      const cache = new LRUCache<string | number, object>({ max: 10_000 });
      this.reader = file === undefined ? undefined : new Reader(readFileSync(file), { cache });
    } catch (error) {
      throw new StartupError(`WAYPOST_COUNTRY_DB must name a readable .mmdb file: ${messageOf(error)}`);
    }
  }

  /** Returns an ISO 3166 code of two upper-case letters. */
  of(address: string): string | undefined {
    if (!this.reader) return undefined;
    const version = isIP(address);
    if (version === 0 || version > this.reader.metadata.ipVersion) return undefined;
    try {
      const record = this.reader.get(address);
      const code = record?.country?.iso_code ?? record?.country_code;
      return typeof code === 'string' && /^[a-z]{2}$/i.test(code) ? code.toUpperCase() : undefined;
    } catch {
      // A corrupt record must not fail a visit or block the click pipeline.
      return undefined;
    }
  }
}
