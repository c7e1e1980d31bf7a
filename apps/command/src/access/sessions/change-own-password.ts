import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { changePerson, DomainError, limits, requirePerson, text } from '@waypost/domain';
import { z } from 'zod';
import { CallerCommand } from '../../base/auth/caller-command';
import { passwordSchema } from '../people/person-schemas';
import { newPasswordSecret, PersonWriter } from '../people/person-writer';
import { PasswordAttempts } from './password-attempts';
import { Sessions } from './sessions';

export const passwordChangeSchema = z
  .strictObject({ currentPassword: text(limits.password), password: passwordSchema })
  .meta({ id: 'PasswordChange' });
export type PasswordChange = z.output<typeof passwordChangeSchema>;

/** Ends all of the caller's sessions, and returns the token of a new one. An idempotent repeat returns none. */
export class ChangeOwnPassword extends CallerCommand<{ change: PasswordChange; address: string }, string | undefined> {}

@CommandHandler(ChangeOwnPassword)
export class ChangeOwnPasswordHandler implements ICommandHandler<ChangeOwnPassword> {
  constructor(
    private readonly writer: PersonWriter,
    private readonly attempts: PasswordAttempts,
    private readonly sessions: Sessions,
  ) {}

  async execute({ input: { change, address }, caller }: ChangeOwnPassword): Promise<string | undefined> {
    if (!caller.actor.isPerson) throw new DomainError('forbidden', 'An API key has no password. Sign in as a person.');
    const { state, replayed } = await this.writer.write(caller.actor.id, caller, async (found) => {
      const person = requirePerson(found);
      if (!(await this.attempts.verify({ name: person.name, password: change.currentPassword, address }, person))) {
        throw DomainError.invalid('currentPassword', 'is wrong');
      }
      const secret = await newPasswordSecret(change.password);
      return { events: changePerson(person, { passwordId: secret.id }), secrets: [secret] };
    });
    return replayed ? undefined : this.sessions.create(requirePerson(state));
  }
}
