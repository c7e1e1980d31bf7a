import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { DomainError, idOf, limits, nameSchema, type Person, personAggregate, text } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { z } from 'zod';
import { nameClaim } from '../people/name-claims';
import { type Attempt, PasswordAttempts } from './password-attempts';
import { Sessions } from './sessions';

export const signInSchema = z
  .strictObject({ name: nameSchema, password: text(limits.password) })
  .meta({ id: 'SignIn' });
export type SignInFields = z.output<typeof signInSchema>;

export interface SignedIn {
  person: Person;
  token: string;
}

export class SignIn extends Command<SignedIn> {
  constructor(
    readonly attempt: Attempt,
    /** The token of the session that the new one replaces. */
    readonly earlierToken: string | undefined,
  ) {
    super();
  }
}

@CommandHandler(SignIn)
export class SignInHandler implements ICommandHandler<SignIn> {
  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly attempts: PasswordAttempts,
    private readonly sessions: Sessions,
  ) {}

  async execute({ attempt, earlierToken }: SignIn): Promise<SignedIn> {
    // An unknown name takes the same steps as a known one, so that timing does not reveal it.
    const stream = (await this.store.holder(nameClaim(attempt.name))) ?? '';
    const { state: person } = await this.streams.load(personAggregate, idOf(stream));
    if (!(await this.attempts.verify(attempt, person)) || !person) {
      throw new DomainError('unauthenticated', 'The name or the password is wrong.');
    }
    await this.sessions.delete(earlierToken);
    return { person, token: await this.sessions.create(person) };
  }
}
