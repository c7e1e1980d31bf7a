import { DEFAULT_DOMAIN, type Domain, domainAggregate, parseUrl, DomainError } from '@waypost/domain';
import type { Streams } from '@waypost/event-store';
import { requireDomain } from '../../base/auth/principal';
import type { Domains } from '../../base/hosts/domains';
import type { ImportRow } from '../import-views';

/** The domains as an import sees them, read once rather than for each row. */
export class ImportDomains {
  private all = new Map<string, Domain>();
  /** Those that existed at the start. The rows of one host must not change their domain halfway. */
  private targets = new Set<string>();
  private last = { host: '', name: DEFAULT_DOMAIN };

  private constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly row: Pick<ImportRow, 'domain' | 'principal'>,
  ) {}

  static async read(streams: Streams, domains: Domains, row: ImportRow): Promise<ImportDomains> {
    const read = new ImportDomains(streams, domains, row);
    await read.refresh();
    read.targets = new Set(read.all.keys());
    return read;
  }

  async refresh(): Promise<void> {
    const all = [await this.domains.require(DEFAULT_DOMAIN), ...(await this.streams.loadAll(domainAggregate))];
    this.all = new Map(all.map((domain) => [domain.name, domain]));
  }

  /** The domain that was asked for; else the row's own host, if that is a domain here; else the default domain. */
  nameFor(host = ''): string {
    if (this.row.domain !== null) return this.row.domain;
    if (host !== this.last.host) {
      const name = this.domains.storedName(parseUrl(`http://${host}`)?.hostname.replace(/\.$/, '') ?? '');
      this.last = { host, name: this.targets.has(name) ? name : DEFAULT_DOMAIN };
    }
    return this.last.name;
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
