import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Database, urlDigest } from '@waypost/database';
import { idOf, isPlain, type Link, linkAggregate, requireDomain } from '@waypost/domain';
import { ClaimTaken, EventStore, type Loaded, Streams } from '@waypost/event-store';
import { CallerCommand } from '../../base/auth/caller-command';
import { Stored } from '../../base/consistency/stored';
import { Domains } from '../../base/hosts/domains';
import { LinkCreator } from '../link-creator';
import { LinkInput } from '../link-input';
import type { NewLinkFields } from '../link-schemas';
import { requireLink } from '../link-views';

type Fields = Pick<NewLinkFields, 'url' | 'domain' | 'key' | 'title'>;
type Result = Stored<{ link: Link; created: boolean }>;

const maxCandidates = 100;

/** Finds a plain link to a URL, or creates one. The key and the title are used only for a new link. */
export class GetOrCreateLink extends CallerCommand<Fields, Result> {}

@CommandHandler(GetOrCreateLink)
export class GetOrCreateLinkHandler implements ICommandHandler<GetOrCreateLink> {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly input: LinkInput,
    private readonly creator: LinkCreator,
  ) {}

  /** A claim on the URL makes racing callers agree on one link. A new link takes it over if that one has changed. */
  async execute({ input: fields, caller }: GetOrCreateLink): Promise<Result> {
    const domain = this.domains.nameOf(fields.domain);
    requireDomain(caller.actor, domain);
    const url = this.input.destination(fields.url);
    const claim = { scope: `shortlink ${domain}`, name: urlDigest(url) };
    for (;;) {
      const holder = await this.store.holder(claim);
      const found = await this.firstLeadingTo(url, holder === undefined ? [] : [idOf(holder)]);
      const existing = found ?? (await this.firstLeadingTo(url, await this.candidateIds(url, domain)));
      if (existing) return resultOf(existing, false);
      try {
        const releases = holder === undefined ? [] : [{ ...claim, stream: holder }];
        const created = await this.creator.create({ ...fields, url, domain }, caller, { claims: [claim], releases });
        return resultOf(created, true);
      } catch (error) {
        if (!(error instanceof ClaimTaken)) throw error;
      }
    }
  }

  private async candidateIds(url: string, domain: string): Promise<string[]> {
    const rows = await this.database
      .selectFrom('link_list')
      .select('link')
      .where('url_digest', '=', urlDigest(url))
      .where('domain', '=', domain)
      .where('trashed', '=', false)
      .orderBy('id')
      .limit(maxCandidates)
      .execute();
    return rows.flatMap(({ link }) => (isPlain(link) ? link.id : []));
  }

  /** Reads the log, because the link list may lag behind it. */
  private async firstLeadingTo(url: string, ids: string[]): Promise<Loaded<Link> | undefined> {
    for (const id of ids) {
      const loaded = await this.streams.load(linkAggregate, id);
      if (loaded.state?.settings.url === url && isPlain(loaded.state)) return loaded;
    }
    return undefined;
  }
}

function resultOf({ state, position }: Loaded<Link>, created: boolean): Result {
  return new Stored({ link: requireLink(state), created }, position);
}
