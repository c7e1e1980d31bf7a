import { Inject } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { addPerson, DomainError, nameSchema, requirePerson, text } from '@waypost/domain';
import { newId } from '@waypost/event-store';
import { setupToken } from '@waypost/passwords';
import { SETTINGS, type Settings } from '@waypost/settings';
import { z } from 'zod';
import { adminKeyPrincipal } from '../authenticator';
import { NAME_SCOPE } from '../people/name-claims';
import { passwordSchema } from '../people/person-schemas';
import { newPasswordSecret, PersonWriter } from '../people/person-writer';
import { PersonQueries } from '../people/person.queries';
import { Sessions } from '../sessions/sessions';
import type { SignedIn } from '../sessions/sign-in';
import { isSameToken } from '../tokens';

export const firstAdminSchema = z
  .strictObject({
    token: text(256).describe('What follows the # in the address that the launcher prints.'),
    name: nameSchema,
    password: passwordSchema,
  })
  .meta({ id: 'FirstAdmin' });
export type FirstAdminFields = z.output<typeof firstAdminSchema>;

export class AddFirstAdmin extends Command<SignedIn> {
  constructor(readonly fields: FirstAdminFields) {
    super();
  }
}

/** Setup cannot run twice, because the last admin cannot be removed. */
@CommandHandler(AddFirstAdmin)
export class AddFirstAdminHandler implements ICommandHandler<AddFirstAdmin> {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly people: PersonQueries,
    private readonly writer: PersonWriter,
    private readonly sessions: Sessions,
  ) {}

  async execute({ fields: { token, name, password } }: AddFirstAdmin): Promise<SignedIn> {
    const { state } = await this.writer.write(newId(), { actor: adminKeyPrincipal }, async () => {
      if (!(await this.people.isEmpty()))
        throw new DomainError('conflict', 'Waypost is set up already. Sign in instead.');
      this.checkSetupToken(token);
      const secret = await newPasswordSecret(password);
      const events = addPerson({ name, role: 'admin', passwordId: secret.id });
      return { events, secrets: [secret], unclaimed: [{ scope: NAME_SCOPE }] };
    });
    const person = requirePerson(state);
    return { person, token: await this.sessions.create(person) };
  }

  private checkSetupToken(token: string): void {
    const adminKey = this.settings.WAYPOST_ADMIN_KEY;
    if (adminKey !== undefined && isSameToken(token, setupToken(adminKey))) return;
    const remedy =
      adminKey === undefined
        ? 'there is no setup without an admin key. Set WAYPOST_ADMIN_KEY and start again.'
        : 'this is not the setup token. Open the whole address that Waypost printed at its start.';
    throw new DomainError('forbidden', `token: ${remedy}`, { field: 'token' });
  }
}
