import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { type Link, Refusal, stateOf } from '@waypost/domain';
import type { Executed } from '@waypost/event-store';
import { Stored } from '../consistency/stored';
import { Domains } from '../domains/domains';
import type { LinkView } from './link-schemas';

export interface Counts {
  clicks: number;
  bots: number;
}

const noClicks: Counts = { clicks: 0, bots: 0 };

/** Links as the API shows them. */
@Injectable()
export class LinkViews {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  of(link: Link, { clicks, bots }: Counts, now = Date.now()): LinkView {
    const { passwordId, ...settings } = link.settings;
    return {
      id: link.id,
      shortUrl: this.domains.shortUrl(link.domain, link.key),
      domain: this.domains.hostOf(link.domain),
      key: link.key,
      aliases: link.aliases,
      ...settings,
      hasPassword: passwordId !== null,
      state: stateOf(link, clicks, now),
      clicks,
      bots,
      author: link.author.name,
      authorId: link.author.id,
      version: link.version,
      createdAt: link.createdAt,
      updatedAt: link.updatedAt,
    };
  }

  async counts(id: string): Promise<Counts> {
    const query = this.database.selectFrom('link_clicks').select(['clicks', 'bots']).where('link_id', '=', id);
    return (await query.executeTakeFirst()) ?? noClicks;
  }

  created({ state, warnings, position }: Executed<Link>): Stored<LinkView> {
    return new Stored({ ...this.of(present(state), noClicks), ...(warnings.length > 0 && { warnings }) }, position);
  }

  async changed({ state, position }: Executed<Link>): Promise<Stored<LinkView>> {
    const link = present(state);
    return new Stored(this.of(link, await this.counts(link.id)), position);
  }
}

function present(link: Link | undefined): Link {
  if (!link) throw Refusal.notFound('link');
  return link;
}
