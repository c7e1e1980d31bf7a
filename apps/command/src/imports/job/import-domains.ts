import { DEFAULT_DOMAIN, type Domain, domainAggregate, DomainError, parseUrl, requireDomain } from '@waypost/domain';
import { retryOnConflict, type Streams } from '@waypost/event-store';
import type { Domains } from '../../base/hosts/domains';
import type { ImportRow } from '../import.queries';

/** Normalises a host from a file. Returns an empty string if it is not valid. */
export function hostnameOf(host: string): string {
  return parseUrl(`http://${host}`)?.hostname.replace(/\.$/, '') ?? '';
}

/** The domains as an import sees them, read once rather than for each row. Call `refresh` first. */
export class ImportDomains {
  private all = new Map<string, Domain>();
  /** The domains that existed at the start. Rows with the same host must all go to the same domain. */
  private initialNames: Set<string> | undefined;
  private lastLookup = { host: '', name: DEFAULT_DOMAIN };

  constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly row: Pick<ImportRow, 'domain' | 'principal'>,
  ) {}

  /** Repeats `attempt` after a concurrency conflict. A domain may have caused it, so the domains are read again. */
  retryOnConflict(attempt: () => Promise<void>): Promise<void> {
    return retryOnConflict(async (isRetry) => {
      if (isRetry) await this.refresh();
      await attempt();
    }, 'Other writers kept changing the same things. Import the file again to go on.');
  }

  async refresh(): Promise<void> {
    const all = [await this.domains.require(DEFAULT_DOMAIN), ...(await this.streams.loadAll(domainAggregate))];
    this.all = new Map(all.map((domain) => [domain.name, domain]));
    this.initialNames ??= new Set(this.all.keys());
  }

  /** The domain that the import named. Without one, the row's own host if that is a domain here, or else the default. */
  nameFor(host = ''): string {
    if (this.row.domain !== null) return this.row.domain;
    if (host !== this.lastLookup.host) {
      const name = this.domains.storedName(hostnameOf(host));
      this.lastLookup = { host, name: this.initialNames?.has(name) ? name : DEFAULT_DOMAIN };
    }
    return this.lastLookup.name;
  }

  require(host: string | undefined): Domain {
    const name = this.nameFor(host);
    requireDomain(this.row.principal, name);
    const domain = this.all.get(name);
    if (!domain) throw DomainError.invalid('domain', `${name} has been deleted`);
    return domain;
  }

  /** Whether one of the domains would answer a URL. Only then can it be part of a loop. */
  answers(url: string): boolean {
    const parsed = parseUrl(url);
    return parsed !== undefined && this.all.has(this.domains.nameForUrl(parsed) ?? '');
  }
}
