import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Database, urlDigest } from '@waypost/database';
import { idOf, isPlain, type Link, linkAggregate } from '@waypost/domain';
import { ClaimTaken, EventStore, type Loaded, Streams } from '@waypost/event-store';
import { z } from 'zod';
import { requireDomain } from '../../access/principal';
import { Stored } from '../../consistency/stored';
import { Domains } from '../../domains/domains';
import type { Caller } from '../../http/caller';
import { LinkCreator } from '../link-creator';
import { LinkInput } from '../link-input';

export const shortlinkRequestSchema = z.strictObject({ url: z.string(), domain: z.string().nullish() });

export const shortlinkSchema = z
  .object({
    shortUrl: z.string(),
    source: z.enum(['local', 'provider']),
    html: z.string().describe('The tag for the head of the page.'),
    header: z.string().describe("The value of the page's Link header."),
  })
  .meta({ id: 'Shortlink' });

export type ShortlinkRequest = z.output<typeof shortlinkRequestSchema>;
type Shortlink = z.output<typeof shortlinkSchema>;

const mostCandidates = 100;

export class GetOrCreateShortlink extends Command<Stored<Shortlink>> {
  constructor(
    readonly request: ShortlinkRequest,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(GetOrCreateShortlink)
export class GetOrCreateShortlinkHandler implements ICommandHandler<GetOrCreateShortlink> {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly input: LinkInput,
    private readonly creator: LinkCreator,
  ) {}

  async execute({ request, caller }: GetOrCreateShortlink): Promise<Stored<Shortlink>> {
    const domain = this.domains.nameOf(request.domain);
    requireDomain(caller.actor, domain);
    const url = this.input.destination(request.url);
    const { state: link, position } =
      (await this.streams.replay(linkAggregate, caller)) ?? (await this.linkTo(url, domain, caller));

    // A short URL is percent-encoded throughout, so it holds nothing that HTML or a header would misread.
    const shortUrl = this.domains.shortUrl(domain, link?.key ?? '');
    const html = `<link rel="shortlink" href="${shortUrl}">`;
    return new Stored({ shortUrl, source: 'local', html, header: `<${shortUrl}>; rel=shortlink` }, position);
  }

  /** A claim on the URL makes racing callers agree on one link. It passes on once that link leads elsewhere. */
  private async linkTo(url: string, domain: string, caller: Caller): Promise<Loaded<Link>> {
    const claim = { scope: `shortlink ${domain}`, name: urlDigest(url) };
    for (;;) {
      const holder = await this.store.holder(claim);
      const found = await this.firstLeadingTo(url, holder === undefined ? [] : [idOf(holder)]);
      const existing = found ?? (await this.firstLeadingTo(url, await this.listed(url, domain)));
      if (existing) return existing;
      try {
        const releases = holder === undefined ? [] : [{ ...claim, stream: holder }];
        return await this.creator.create({ url, domain }, caller, { claims: [claim], releases });
      } catch (error) {
        if (!(error instanceof ClaimTaken)) throw error;
      }
    }
  }

  private async listed(url: string, domain: string): Promise<string[]> {
    const rows = await this.database
      .selectFrom('link_list')
      .select('link')
      .where('url_digest', '=', urlDigest(url))
      .where('domain', '=', domain)
      .where('trashed', '=', false)
      .orderBy('id')
      .limit(mostCandidates)
      .execute();
    return rows.flatMap(({ link }) => (isPlain(link) ? link.id : []));
  }

  /** Asks the log, because the list may lag behind it. */
  private async firstLeadingTo(url: string, ids: string[]): Promise<Loaded<Link> | undefined> {
    for (const id of ids) {
      const loaded = await this.streams.load(linkAggregate, id);
      if (loaded.state?.settings.url === url && isPlain(loaded.state)) return loaded;
    }
    return undefined;
  }
}
