import { Injectable } from '@nestjs/common';
import { canAccessDomain, DEFAULT_DOMAIN, type Principal, requireDomain } from '@waypost/domain';
import { hostOf } from '@waypost/routing';
import { ApiKeys } from '../access/api-keys/api-keys';
import { apiKeyPrincipal } from '../access/authenticator';
import { Domains } from '../base/hosts/domains';
import { type Call, LinkActions } from './link-actions';
import { checkCallback, errorResult, type Fields, type Result } from './results';
import { signatureVerifier } from './signature';
import { StatsActions } from './stats-actions';

/** The release of YOURLS that this API imitates. */
const [version, databaseVersion] = ['1.10.0', '506'];

@Injectable()
export class YourlsApi {
  constructor(
    private readonly keys: ApiKeys,
    private readonly domains: Domains,
    private readonly links: LinkActions,
    private readonly stats: StatsActions,
  ) {}

  async answer(fields: Fields, host = ''): Promise<Result> {
    const verify = signatureVerifier(fields, Date.now());
    const key = verify && (await this.keys.findByYourlsSignature(verify));
    if (!key) return errorResult(403, loginMessage(fields), { callback: '' });
    checkCallback(fields);

    const actor = apiKeyPrincipal(key);
    const call: Call = { fields, actor, domain: await this.domainFor(actor, fields, host) };
    switch (fields.action ?? '') {
      case 'shorturl':
        return this.links.shorten(call);
      case 'expand':
        return this.links.expand(call);
      case 'url-stats':
        return this.links.urlStats(call);
      case 'stats':
        return this.stats.list(call);
      case 'db-stats':
        return this.stats.totals(call);
      case 'version':
        return {
          status: 200,
          body: { version, ...(fields.db === '1' && { db_version: databaseVersion }) },
          simple: version,
        };
      default:
        return errorResult(400, 'Unknown or missing "action" parameter');
    }
  }

  /** YOURLS has one domain, so its clients do not name one. It is then taken from the Host header or the key. */
  private async domainFor(actor: Principal, { domain }: Fields, host: string): Promise<string> {
    if (domain) {
      const named = this.domains.nameOf(domain);
      requireDomain(actor, named);
      return (await this.domains.require(named)).name;
    }
    const addressed = this.domains.storedName(hostOf(host));
    if (canAccessDomain(actor, addressed) && (await this.domains.find(addressed))) return addressed;
    return canAccessDomain(actor, DEFAULT_DOMAIN) ? DEFAULT_DOMAIN : (actor.domains?.[0] ?? DEFAULT_DOMAIN);
  }
}

function loginMessage({ signature, username }: Fields): string {
  if (signature) return 'Invalid signature: it is not from a key of the kind yourls, or its timestamp is 12 hours off';
  return username ? 'Please log in with a signature: names and passwords are not accepted' : 'Please log in';
}
