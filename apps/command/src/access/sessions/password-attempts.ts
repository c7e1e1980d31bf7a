import { Injectable, type OnModuleInit } from '@nestjs/common';
import { foldName, type Person, DomainError } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { hashPassword, verifyPassword } from '@waypost/passwords';
import { AttemptLimiter } from '@waypost/redis';
import { clientNetworkOf } from '@waypost/routing';
import { Redis } from 'ioredis';
import { newToken } from '../tokens';

const windowSeconds = 15 * 60;
/** The first is the lowest, so that one address cannot use up a name's allowance and keep its owner out. */
const maxFailures = { nameAtAddress: 10, address: 30, name: 50 };
const maxAtOnce = 50;

export interface Attempt {
  name: string;
  password: string;
  address: string;
}

interface Allowance {
  limiter: AttemptLimiter;
  subject: string;
}

/** Checks people's passwords, and counts the failures across all processes. */
@Injectable()
export class PasswordAttempts implements OnModuleInit {
  /** Checked in place of the hash of someone who does not exist, so that the answer takes as long. */
  private decoy!: Promise<string>;
  private underWay = 0;

  constructor(
    private readonly redis: Redis,
    private readonly store: EventStore,
  ) {}

  onModuleInit(): void {
    this.decoy = hashPassword(newToken());
  }

  async isRight(attempt: Attempt, person: Person | undefined): Promise<boolean> {
    if (this.underWay >= maxAtOnce) {
      throw new DomainError('unavailable', 'Too many passwords are waiting to be checked.', { retryAfter: 2 });
    }
    this.underWay++;
    const taken: Allowance[] = [];
    let wrong = false;
    try {
      for (const allowance of this.allowancesOf(attempt)) taken.push(await take(allowance));
      const passwordId = person?.passwordId ?? '';
      const hash = (await this.store.secrets([passwordId])).get(passwordId);
      wrong = !(await verifyPassword(attempt.password, hash ?? (await this.decoy))) || hash === undefined;
      return !wrong;
    } finally {
      this.underWay--;
      // Only a wrong password counts: neither a right one nor an attempt that was never judged.
      if (!wrong) await Promise.allSettled(taken.map(({ limiter, subject }) => limiter.succeeded(subject)));
    }
  }

  private allowancesOf({ name, address }: Attempt): Allowance[] {
    const allowance = (failures: number, ...subject: string[]): Allowance => ({
      limiter: new AttemptLimiter(this.redis, failures, windowSeconds),
      subject: ['sign-in', ...subject].join('\n'),
    });
    const [who, where] = [foldName(name), clientNetworkOf(address)];
    return [
      allowance(maxFailures.nameAtAddress, who, where),
      allowance(maxFailures.address, '', where),
      allowance(maxFailures.name, who, ''),
    ];
  }
}

async function take(allowance: Allowance): Promise<Allowance> {
  const retryAfter = await allowance.limiter.begin(allowance.subject).catch(() => {
    const detail = 'Passwords are not checked while Redis is away, because wrong ones could not be counted.';
    throw new DomainError('unavailable', detail, { retryAfter: 2 });
  });
  if (retryAfter === 0) return allowance;
  throw new DomainError('rate-limited', `Too many wrong passwords. Try again in ${retryAfter} seconds.`, {
    retryAfter,
  });
}
