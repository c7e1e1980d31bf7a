import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DomainError, foldName, type Person } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { hashPassword, verifyPassword } from '@waypost/passwords';
import { AttemptLimiter } from '@waypost/redis';
import { clientNetworkOf } from '@waypost/routing';
import { Redis } from 'ioredis';
import { accessLimits } from '../limits';
import { newToken } from '../tokens';

export interface Attempt {
  name: string;
  password: string;
  address: string;
}

interface RateLimit {
  limiter: AttemptLimiter;
  subject: string;
}

/** Checks people's passwords, and counts the failures across all processes. */
@Injectable()
export class PasswordAttempts implements OnModuleInit {
  /** Verified when the name is unknown, so that the response time does not reveal which names exist. */
  private dummyHash!: Promise<string>;
  private inFlight = 0;

  constructor(
    private readonly redis: Redis,
    private readonly store: EventStore,
  ) {}

  onModuleInit(): void {
    this.dummyHash = hashPassword(newToken());
  }

  async verify(attempt: Attempt, person: Person | undefined): Promise<boolean> {
    if (this.inFlight >= accessLimits.concurrentPasswordChecks) {
      throw new DomainError('unavailable', 'Too many passwords are waiting to be checked.', { retryAfter: 2 });
    }
    this.inFlight++;
    const consumed: RateLimit[] = [];
    let wrong = false;
    try {
      for (const rateLimit of this.rateLimitsOf(attempt)) consumed.push(await consume(rateLimit));
      const passwordId = person?.passwordId ?? '';
      const hash = (await this.store.secrets([passwordId])).get(passwordId);
      wrong = !(await verifyPassword(attempt.password, hash ?? (await this.dummyHash))) || hash === undefined;
      return !wrong;
    } finally {
      this.inFlight--;
      // Only wrong passwords count, so a correct or unchecked attempt is refunded.
      if (!wrong) await Promise.allSettled(consumed.map(({ limiter, subject }) => limiter.succeeded(subject)));
    }
  }

  private rateLimitsOf({ name, address }: Attempt): RateLimit[] {
    const rateLimit = (maxFailures: number, ...subject: string[]): RateLimit => ({
      limiter: new AttemptLimiter(this.redis, maxFailures, accessLimits.wrongPasswordWindowMs / 1000),
      subject: ['sign-in', ...subject].join('\n'),
    });
    const [foldedName, network] = [foldName(name), clientNetworkOf(address)];
    return [
      rateLimit(accessLimits.wrongPasswordsPerNameAndAddress, foldedName, network),
      rateLimit(accessLimits.wrongPasswordsPerAddress, '', network),
      rateLimit(accessLimits.wrongPasswordsPerName, foldedName, ''),
    ];
  }
}

async function consume(rateLimit: RateLimit): Promise<RateLimit> {
  const retryAfter = await rateLimit.limiter.begin(rateLimit.subject).catch(() => {
    const detail = 'Passwords are not checked while Redis is away, because wrong ones could not be counted.';
    throw new DomainError('unavailable', detail, { retryAfter: 2 });
  });
  if (retryAfter === 0) return rateLimit;
  const detail = `Too many wrong passwords. Try again in ${retryAfter} seconds.`;
  throw new DomainError('rate-limited', detail, { retryAfter });
}
