import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  addPerson,
  changePerson,
  limits,
  removePerson,
  requireAllDomains,
  requireMayResetPassword,
  requirePerson,
  requireRoomForPerson,
} from '@waypost/domain';
import { EventStore, newId } from '@waypost/event-store';
import { CallerCommand } from '../../base/auth/caller-command';
import { NAME_SCOPE } from './name-claims';
import { type NewPersonFields, type PersonFields, type PersonView, personView } from './person-schemas';
import { newPasswordSecret, PersonWriter } from './person-writer';

export class AddPerson extends CallerCommand<NewPersonFields, PersonView> {}

@CommandHandler(AddPerson)
export class AddPersonHandler implements ICommandHandler<AddPerson> {
  constructor(
    private readonly writer: PersonWriter,
    private readonly store: EventStore,
  ) {}

  async execute({ input: { name, role, password }, caller }: AddPerson): Promise<PersonView> {
    requireAllDomains(caller.actor);
    const { state } = await this.writer.write(newId(), caller, async () => {
      requireRoomForPerson(await this.store.countClaims(NAME_SCOPE, limits.people));
      const secret = await newPasswordSecret(password);
      return { events: addPerson({ name, role, passwordId: secret.id }), secrets: [secret] };
    });
    return personView(state);
  }
}

export class ChangePerson extends CallerCommand<{ id: string; fields: PersonFields }, PersonView> {}

@CommandHandler(ChangePerson)
export class ChangePersonHandler implements ICommandHandler<ChangePerson> {
  constructor(private readonly writer: PersonWriter) {}

  async execute({ input: { id, fields }, caller }: ChangePerson): Promise<PersonView> {
    const { name, role, password } = fields;
    requireAllDomains(caller.actor);
    if (password !== undefined) requireMayResetPassword(caller.actor, id);
    const secret = password === undefined ? undefined : await newPasswordSecret(password);
    const { state } = await this.writer.write(id, caller, (person, otherAdmin) => ({
      events: changePerson(requirePerson(person), { name, role, passwordId: secret?.id }, otherAdmin),
      secrets: secret && [secret],
    }));
    return personView(state);
  }
}

export class RemovePerson extends CallerCommand<{ id: string }, void> {}

@CommandHandler(RemovePerson)
export class RemovePersonHandler implements ICommandHandler<RemovePerson> {
  constructor(private readonly writer: PersonWriter) {}

  async execute({ input: { id }, caller }: RemovePerson): Promise<void> {
    requireAllDomains(caller.actor);
    await this.writer.write(id, caller, (person, otherAdmin) => ({
      events: removePerson(requirePerson(person), otherAdmin),
    }));
  }
}
