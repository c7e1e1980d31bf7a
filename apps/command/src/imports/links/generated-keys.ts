import type { Domain } from '@waypost/domain';
import { keyClaim } from '../../base/claims/key-claims';
import type { ClaimCache } from './claim-cache';
import type { KeyIndex } from './key-index';
import type { LinkRow } from './link-rows';

/** Generates keys for the rows that have none, by domain. None of the keys is taken or appears anywhere in the file. */
export async function generateFreeKeys(
  rows: LinkRow[],
  claims: ClaimCache,
  fileKeys: KeyIndex,
  generate: (domain: Domain, amount: number) => Promise<string[]>,
): Promise<Map<string, Iterator<string, undefined>>> {
  const urlsByDomain = new Map<Domain, Set<string>>();
  for (const { domain, urlClaim } of rows) {
    if (urlClaim && !claims.get(urlClaim))
      urlsByDomain.set(domain, (urlsByDomain.get(domain) ?? new Set<string>()).add(urlClaim.name));
  }
  const keysByDomain = new Map<string, Iterator<string, undefined>>();
  for (const [domain, { size }] of urlsByDomain) {
    const free = new Set<string>();
    // The file may contain a long run of a counter's keys, so each further attempt asks for more.
    for (let minimum = 1; free.size < size; minimum = Math.min(2 * minimum, 1000)) {
      const candidates = await generate(domain, Math.max(minimum, size - free.size));
      const notInFile = candidates.filter((key) => !fileKeys.has(domain.name, key));
      await claims.load(notInFile.map((key) => keyClaim(domain.name, key)));
      for (const key of notInFile) if (!claims.get(keyClaim(domain.name, key))) free.add(key);
    }
    keysByDomain.set(domain.name, free.values());
  }
  return keysByDomain;
}
