import { Inject, Injectable } from '@nestjs/common';
import { defaultLinkSettings, DomainError, type LinkChanges, mapDestinations, parseDestination } from '@waypost/domain';
import { type AppendOptions, newId } from '@waypost/event-store';
import { hashPassword } from '@waypost/passwords';
import { SETTINGS, type Settings } from '@waypost/settings';
import pLimit from 'p-limit';
import { withDefaults } from '../base/http/clearable';
import { linkLimits } from './limits';
import type { LinkFields } from './link-schemas';

type ParsedFields = { changes: LinkChanges } & Pick<AppendOptions, 'secrets'>;

const defaults = { ...defaultLinkSettings, url: '', fetchTitle: false };

/** Turns the fields of a request into settings as they are stored. */
@Injectable()
export class LinkInput {
  /** Passwords are hashed one at a time, so that a bulk create leaves threads for people who sign in. */
  private readonly hashQueue = pLimit(1);

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  destination(typed: string, field = 'url'): string {
    return parseDestination(typed, field, this.settings.WAYPOST_EXTRA_SCHEMES);
  }

  async read({ password, ...fields }: Omit<LinkFields, 'key'>): Promise<ParsedFields> {
    const given = withDefaults(fields, defaults);
    const changes = mapDestinations(given, (url, field) => this.destination(url, field));
    if (password === undefined) return { changes };
    if (password === null) return { changes: Object.assign(changes, { passwordId: null }) };
    const secret = { id: newId(), value: await this.hash(password) };
    return { changes: Object.assign(changes, { passwordId: secret.id }), secrets: [secret] };
  }

  private hash(password: string): Promise<string> {
    if (this.hashQueue.activeCount + this.hashQueue.pendingCount >= linkLimits.pendingPasswordHashes) {
      throw new DomainError('unavailable', 'Too many link passwords are waiting to be hashed.', { retryAfter: 10 });
    }
    return this.hashQueue(hashPassword, password);
  }
}
