import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { completeSettings, DomainError, type Link, stateOf } from '@waypost/domain';
import type { Executed } from '@waypost/event-store';
import { Stored } from '../base/consistency/stored';
import { Domains } from '../base/hosts/domains';
import { type Check, checksOf } from './link-checks';
import type { LinkView } from './link-schemas';

export interface Counts {
  clicks: number;
  bots: number;
}

export const noClicks: Counts = { clicks: 0, bots: 0 };

/** Links as the API shows them. */
@Injectable()
export class LinkViews {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  of(link: Link, { clicks, bots }: Counts, now = Date.now(), check: Check | null = null): LinkView {
    const state = stateOf(link, clicks, now);
    // A row of the link list lacks the settings that were added after it was written.
    const { passwordId, ...settings } = completeSettings(link.settings);
    return {
      id: link.id,
      shortUrl: this.domains.shortUrl(link.domain, link.key),
      domain: this.domains.hostOf(link.domain),
      key: link.key,
      aliases: link.aliases,
      ...settings,
      hasPassword: passwordId !== null,
      state,
      clicks,
      bots,
      check: state === 'active' ? check : null,
      author: link.author.name,
      authorId: link.author.id,
      version: link.version,
      createdAt: link.createdAt,
      updatedAt: link.updatedAt,
    };
  }

  /** Reads the link's click counts and its latest check too. */
  async current(link: Link): Promise<LinkView> {
    const [counts, checks] = await Promise.all([this.counts(link.id), checksOf(this.database, [link])]);
    return this.of(link, counts, Date.now(), checks.get(link.id));
  }

  async counts(id: string): Promise<Counts> {
    const query = this.database.selectFrom('link_clicks').select(['clicks', 'bots']).where('link_id', '=', id);
    return (await query.executeTakeFirst()) ?? noClicks;
  }

  created({ state, warnings, position }: Executed<Link>): Stored<LinkView> {
    const view = this.of(requireLink(state), noClicks);
    if (warnings.length > 0) view.warnings = warnings;
    return new Stored(view, position);
  }
}

export function requireLink(link: Link | undefined): Link {
  if (!link) throw DomainError.notFound('link');
  return link;
}
