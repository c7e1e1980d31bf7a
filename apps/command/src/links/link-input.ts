import { Inject, Injectable } from '@nestjs/common';
import { defaultLinkSettings, type LinkChanges, mapDestinations, parseDestination, DomainError } from '@waypost/domain';
import { type AppendOptions, newId } from '@waypost/event-store';
import { hashPassword } from '@waypost/passwords';
import { SETTINGS, type Settings } from '@waypost/settings';
import { withDefaults } from '../base/http/clearable';
import type { LinkFields } from './link-schemas';

const maxHashesWaiting = 500;
const defaults = { ...defaultLinkSettings, url: '', fetchTitle: false };

/** Turns the fields of a request into settings as they are stored. */
@Injectable()
export class LinkInput {
  private lastHash: Promise<unknown> = Promise.resolve();
  private hashesWaiting = 0;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  destination(typed: string, field = 'url'): string {
    return parseDestination(typed, field, this.settings.WAYPOST_EXTRA_SCHEMES);
  }

  async read({
    password,
    ...fields
  }: Omit<LinkFields, 'key'>): Promise<{ changes: LinkChanges } & Pick<AppendOptions, 'secrets'>> {
    const given = withDefaults(fields, defaults);
    const changes = mapDestinations(given, (url, field) => this.destination(url, field));
    if (password === undefined) return { changes };
    if (password === null) return { changes: { ...changes, passwordId: null } };
    const secret = { id: newId(), value: await this.hashInTurn(password) };
    return { changes: { ...changes, passwordId: secret.id }, secrets: [secret] };
  }

  /** One at a time, so that a bulk create leaves room for people who sign in. */
  private hashInTurn(password: string): Promise<string> {
    if (this.hashesWaiting >= maxHashesWaiting) {
      throw new DomainError('unavailable', 'Too many link passwords are waiting to be hashed.', { retryAfter: 10 });
    }
    this.hashesWaiting++;
    const hashing = this.lastHash.then(() => hashPassword(password)).finally(() => this.hashesWaiting--);
    this.lastHash = hashing.catch(() => undefined);
    return hashing;
  }
}
