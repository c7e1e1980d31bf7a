import { Injectable } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import {
  canAccessDomain,
  DomainError,
  type ErrorCode,
  hasRole,
  isStorable,
  parseUrl,
  type Principal,
} from '@waypost/domain';
import { decodeLoosely, hostOf } from '@waypost/routing';
import { ReadModels } from '../base/consistency/read-models';
import { Domains } from '../base/hosts/domains';
import { validate } from '../base/http/schema.pipe';
import { GetOrCreateLink } from '../links/commands/get-or-create-link';
import { type LinkView, newLinkSchema } from '../links/link-schemas';
import { LinkViews } from '../links/link-views';
import { LinkQueries } from '../links/link.queries';
import { failure, type Fields, type Result, type Tree } from './results';

/** A signed request, and the stored name of the domain that it is about. */
export interface Call {
  fields: Fields;
  actor: Principal;
  domain: string;
}

const notFound = 'Error: short URL not found';
export const statsFormatMessage = 'Need either XML or JSON format for stats';

const errorCodes: Partial<Record<ErrorCode, string>> = {
  'invalid-url': 'error:nourl',
  'invalid-key': 'error:keyword',
  'key-taken': 'error:keyword',
  'redirect-loop': 'error:noloop',
  forbidden: 'error:auth',
};

@Injectable()
export class LinkActions {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: LinkQueries,
    private readonly views: LinkViews,
    private readonly domains: Domains,
    private readonly readModels: ReadModels,
  ) {}

  async shorten(call: Call): Promise<Result> {
    try {
      return await this.getOrCreate(call);
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      const { status, simple: detail } = failure(error);
      const message = yourlsMessageOf(error, call.fields) ?? detail;
      // Clients take any plain text for the short link.
      return { status, body: statusFields(status, errorCodes[error.code] ?? 'error:request', message), simple: '' };
    }
  }

  async expand(call: Call): Promise<Result> {
    const { keyword, link } = await this.find(call);
    if (!link) return { status: 404, body: { keyword, message: notFound, errorCode: '404' }, simple: 'not found' };
    const found = { keyword, shorturl: link.shortUrl, longurl: link.url, title: link.title ?? false };
    return { status: 200, body: { ...found, message: 'success', statusCode: '200' }, simple: link.url };
  }

  async urlStats(call: Call): Promise<Result> {
    const { link } = await this.find(call);
    if (!link) return { status: 404, body: { statusCode: '404', message: notFound }, simple: statsFormatMessage };
    return {
      status: 200,
      body: { statusCode: '200', message: 'success', link: statsOf(link) },
      simple: statsFormatMessage,
    };
  }

  private async getOrCreate({ fields: { url = '', keyword, title }, actor, domain }: Call): Promise<Result> {
    if (!hasRole(actor, 'author')) {
      throw new DomainError('forbidden', `This takes the author role, and yours is ${actor.role}.`);
    }
    const given = { url, domain, key: keyword?.trim() || undefined, title: title || undefined };
    const { body, position } = await this.commands.execute(
      new GetOrCreateLink(validate(newLinkSchema, given, 'request'), { actor }),
    );
    const [link] = await Promise.all([this.views.current(body.link), this.readModels.waitFor(position)]);

    const shown = { keyword: link.key, url: link.url, title: link.title ?? link.url, date: dateOf(link), ip: '' };
    const existsMessage = `${link.url} already exists in database (short URL: ${link.shortUrl.replace(/^https?:\/\//, '')})`;
    const head = body.created
      ? { ...statusFields(200, '', `${link.url} added to database`), url: shown }
      : { ...statusFields(400, 'error:url', existsMessage), url: { ...shown, clicks: link.clicks } };
    return {
      status: body.created ? 200 : 400,
      body: { ...head, title: shown.title, shorturl: link.shortUrl },
      simple: link.shortUrl,
    };
  }

  /** `shorturl` is a key, or a whole short URL on any domain that the caller may access. */
  private async find({ fields, actor, domain }: Call): Promise<{ keyword: string; link?: LinkView }> {
    const given = fields.shorturl?.trim() ?? '';
    const url = /^https?:\/\//i.test(given) ? parseUrl(given) : undefined;
    const name = url ? this.domains.storedName(hostOf(url.host)) : domain;
    const keyword = decodeLoosely(url?.pathname ?? given).replace(/^\/|\/$/g, '');
    const link =
      canAccessDomain(actor, name) && isStorable(keyword) ? await this.queries.byKey(name, keyword) : undefined;
    return { keyword, link: link && !link.trashed ? await this.views.current(link) : undefined };
  }
}

/** `ip` is empty, because Waypost does not store the address of a link's author. */
export function statsOf(link: LinkView): Tree {
  const { shortUrl, url, title, clicks } = link;
  return { shorturl: shortUrl, url, title, timestamp: dateOf(link), ip: '', clicks };
}

function dateOf({ createdAt }: LinkView): string {
  return createdAt.slice(0, 19).replace('T', ' ');
}

function statusFields(status: number, code: string, message: string): Tree {
  const [word, errorCode] = status === 200 ? ['success', ''] : ['fail', String(status)];
  return { status: word, code, message, errorCode, statusCode: String(status) };
}

/** Clients match on these messages, so they are worded exactly as in YOURLS. */
function yourlsMessageOf({ code }: DomainError, { url, keyword }: Fields): string | undefined {
  if (code === 'key-taken') return `Short URL ${keyword ?? ''} already exists in database or is reserved`;
  return code === 'invalid-url' && !url ? 'Missing or malformed URL' : undefined;
}
