import { Injectable } from '@nestjs/common';
import { verifyPassword } from '@waypost/passwords';
import type { Page } from '@waypost/pages';
import { AttemptLimiter } from '@waypost/redis';
import { ClickQuota } from '@waypost/route-store';
import { type Guarded, isPreview, type Notice, clientNetworkOf, type Redirect } from '@waypost/routing';
import { Redis } from 'ioredis';
import type { HttpVisit } from '../http/http-visit';
import { guardPages, notices } from '../pages/pages';
import { readForm } from './read-form';

const wrongPasswords = 10;
const attemptWindowSeconds = 15 * 60;
const maxChecksAtOnce = 100;

/** Links with a password or a click limit. When Redis cannot be asked, this rejects, and the link stays closed. */
@Injectable()
export class GuardedLinks {
  private readonly allowance: ClickQuota;
  private readonly attempts: AttemptLimiter;
  private checking = 0;

  constructor(redis: Redis) {
    this.allowance = new ClickQuota(redis);
    this.attempts = new AttemptLimiter(redis, wrongPasswords, attemptWindowSeconds);
  }

  async admit({ route, granted, usedUp }: Guarded, visit: HttpVisit): Promise<Redirect | Notice | Page> {
    const { id, maxClicks, passwordHash } = route;
    const posted = visit.method === 'POST';

    if (passwordHash !== undefined || isPreview(visit, visit.request.headers)) {
      if (maxClicks !== undefined && !(await this.allowance.hasLeft(id, maxClicks))) return usedUp;
      if (passwordHash === undefined) return guardPages.confirm;
      const refusal = posted ? await this.checkPassword(id, passwordHash, visit) : guardPages.askPassword;
      if (refusal) return refusal;
    }

    if (maxClicks !== undefined && !(await this.allowance.spend(id, maxClicks))) return usedUp;
    // 303, or a browser would post the password on to the destination.
    return posted
      ? { ...granted, status: 303, click: granted.click && { ...granted.click, confirmed: true } }
      : granted;
  }

  private async checkPassword(linkId: string, hash: string, visit: HttpVisit): Promise<Page | undefined> {
    const form = await readForm(visit.request);
    if (!form) return guardPages.formTooLarge;
    if (this.checking >= maxChecksAtOnce) return notices.unavailable;
    // Counted before Redis is asked, or a whole burst would find room.
    this.checking++;
    return this.judge(linkId, hash, visit, form.get('password') ?? '').finally(() => this.checking--);
  }

  private async judge(linkId: string, hash: string, visit: HttpVisit, password: string): Promise<Page | undefined> {
    const subject = `link ${linkId} ${clientNetworkOf(visit.address)}`;
    const wait = await this.attempts.begin(subject);
    if (wait > 0) return guardPages.tooManyAttempts(wait);
    if (!(await verifyPassword(password, hash))) return guardPages.wrongPassword;
    await this.attempts.succeeded(subject);
    return undefined;
  }
}
