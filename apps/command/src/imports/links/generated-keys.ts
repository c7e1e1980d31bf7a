import type { Domain } from '@waypost/domain';
import { keyClaim } from '../../base/claims/key-claims';
import type { Holdings } from './holdings';
import type { KeyCensus } from './key-census';
import type { LinkRow } from './link-rows';

export type Propose = (domain: Domain, amount: number) => Promise<string[]>;

/** For each domain, as many keys as its rows may need, none of which is taken or is asked for anywhere in the file. */
export async function spareKeys(
  rows: LinkRow[],
  holdings: Holdings,
  census: KeyCensus,
  propose: Propose,
): Promise<Map<string, Iterator<string, undefined>>> {
  const needs = new Map<Domain, Set<string>>();
  for (const { domain, keyless } of rows) {
    if (keyless && !holdings.get(keyless))
      needs.set(domain, (needs.get(domain) ?? new Set<string>()).add(keyless.name));
  }
  const spare = new Map<string, Iterator<string, undefined>>();
  for (const [domain, { size }] of needs) {
    const free = new Set<string>();
    // The file may hold a long run of a counter's keys, so each try that finds none asks for more.
    for (let least = 1; free.size < size; least = Math.min(2 * least, 1000)) {
      const proposed = await propose(domain, Math.max(least, size - free.size));
      const unasked = proposed.filter((key) => !census.has(domain.name, key));
      await holdings.load(unasked.map((key) => keyClaim(domain.name, key)));
      for (const key of unasked) if (!holdings.get(keyClaim(domain.name, key))) free.add(key);
    }
    spare.set(domain.name, free.values());
  }
  return spare;
}
