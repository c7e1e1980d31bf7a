import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { addPerson, changePerson, limits, DomainError, removePerson } from '@waypost/domain';
import { EventStore, newId } from '@waypost/event-store';
import type { Caller } from '../../base/auth/caller';
import { requireAllDomains } from '../../base/auth/principal';
import { NAME_SCOPE } from './name-claims';
import { existing, type NewPersonFields, type PersonFields, type PersonView, personView } from './person-schemas';
import { PersonWriter, storedPassword } from './person-writer';

export class AddPerson extends Command<PersonView> {
  constructor(
    readonly fields: NewPersonFields,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(AddPerson)
export class AddPersonHandler implements ICommandHandler<AddPerson> {
  constructor(
    private readonly writer: PersonWriter,
    private readonly store: EventStore,
  ) {}

  async execute({ fields: { name, role, password }, caller }: AddPerson): Promise<PersonView> {
    requireAllDomains(caller.actor);
    const { state } = await this.writer.write(newId(), caller, async () => {
      if ((await this.store.countClaims(NAME_SCOPE, limits.people)) >= limits.people) {
        throw new DomainError('conflict', `There can be at most ${limits.people} people. Remove one first.`);
      }
      const secret = await storedPassword(password);
      return { events: addPerson({ name, role, passwordId: secret.id }), secrets: [secret] };
    });
    return personView(state);
  }
}

export class ChangePerson extends Command<PersonView> {
  constructor(
    readonly id: string,
    readonly fields: PersonFields,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(ChangePerson)
export class ChangePersonHandler implements ICommandHandler<ChangePerson> {
  constructor(private readonly writer: PersonWriter) {}

  async execute({ id, fields: { password, ...fields }, caller }: ChangePerson): Promise<PersonView> {
    requireAllDomains(caller.actor);
    if (password !== undefined && id === caller.actor.id) {
      throw DomainError.invalid(
        'password',
        'change your own with POST /v1/me/password, which asks for the current one',
      );
    }
    const secret = password === undefined ? undefined : await storedPassword(password);
    const { state } = await this.writer.write(id, caller, (person, otherAdmin) => ({
      events: changePerson(existing(person), { ...fields, passwordId: secret?.id }, otherAdmin),
      secrets: secret && [secret],
    }));
    return personView(state);
  }
}

export class RemovePerson extends Command<void> {
  constructor(
    readonly id: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

@CommandHandler(RemovePerson)
export class RemovePersonHandler implements ICommandHandler<RemovePerson> {
  constructor(private readonly writer: PersonWriter) {}

  async execute({ id, caller }: RemovePerson): Promise<void> {
    requireAllDomains(caller.actor);
    await this.writer.write(id, caller, (person, otherAdmin) => ({
      events: removePerson(existing(person), otherAdmin),
    }));
  }
}
