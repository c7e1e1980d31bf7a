import { Injectable } from '@nestjs/common';
import type { Page } from '@waypost/pages';
import { verifyPassword } from '@waypost/passwords';
import { AttemptLimiter } from '@waypost/redis';
import { ClickQuota } from '@waypost/route-store';
import { clientNetworkOf, type Guarded, isPreview, type Notice, type Redirect } from '@waypost/routing';
import { Redis } from 'ioredis';
import { redirectLimits } from '../limits';
import { guardPages, notices } from '../pages/pages';
import type { HttpVisit } from '../visits/http-visit';
import { readForm } from './read-form';

/** Checks links that have a password or a click limit. If Redis is away, `admit` rejects and the link stays closed. */
@Injectable()
export class GuardedLinks {
  private readonly quota: ClickQuota;
  private readonly attempts: AttemptLimiter;
  private checking = 0;

  constructor(redis: Redis) {
    this.quota = new ClickQuota(redis);
    const { wrongPasswords, wrongPasswordWindowMs } = redirectLimits;
    this.attempts = new AttemptLimiter(redis, wrongPasswords, wrongPasswordWindowMs / 1000);
  }

  async admit({ route, granted, usedUp }: Guarded, visit: HttpVisit): Promise<Redirect | Notice | Page> {
    const { id, maxClicks, passwordHash } = route;
    const posted = visit.method === 'POST';

    if (passwordHash !== undefined || isPreview(visit, visit.request.headers)) {
      if (maxClicks !== undefined && !(await this.quota.hasLeft(id, maxClicks))) return usedUp;
      if (passwordHash === undefined) return guardPages.confirm;
      const form = posted ? await this.checkPassword(id, passwordHash, visit) : guardPages.askPassword;
      if (form) return form;
    }

    if (maxClicks !== undefined && !(await this.quota.spend(id, maxClicks))) return usedUp;
    // Without a 303, a browser would post the password on to the destination.
    return posted
      ? { ...granted, status: 303, click: granted.click && { ...granted.click, confirmed: true } }
      : granted;
  }

  private async checkPassword(linkId: string, hash: string, visit: HttpVisit): Promise<Page | undefined> {
    const form = await readForm(visit.request);
    if (!form) return guardPages.formTooLarge;
    if (this.checking >= redirectLimits.passwordChecks) return notices.unavailable;
    // The check is counted before Redis is asked, or a whole burst would pass the limit.
    this.checking++;
    return this.verify(linkId, hash, visit, form.get('password') ?? '').finally(() => this.checking--);
  }

  private async verify(linkId: string, hash: string, visit: HttpVisit, password: string): Promise<Page | undefined> {
    const subject = `link ${linkId} ${clientNetworkOf(visit.address)}`;
    const wait = await this.attempts.begin(subject);
    if (wait > 0) return guardPages.tooManyAttempts(wait);
    if (!(await verifyPassword(password, hash))) return guardPages.wrongPassword;
    await this.attempts.succeeded(subject);
    return undefined;
  }
}
