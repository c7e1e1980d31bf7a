import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { personAggregate, requireAllDomains } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import type { Caller } from '../../base/auth/caller';
import { type Page, pageInMemory, type Paging } from '../../base/http/paging';
import { type PersonView, personView } from './person-schemas';

export class GetPerson extends Query<PersonView> {
  constructor(
    readonly id: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetPerson)
export class GetPersonHandler implements IQueryHandler<GetPerson> {
  constructor(private readonly streams: Streams) {}

  async execute({ id, caller }: GetPerson): Promise<PersonView> {
    requireAllDomains(caller.actor);
    return personView((await this.streams.load(personAggregate, id)).state);
  }
}

export class ListPeople extends Query<Page<PersonView>> {
  constructor(
    readonly paging: Paging,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(ListPeople)
export class ListPeopleHandler implements IQueryHandler<ListPeople> {
  constructor(private readonly streams: Streams) {}

  async execute({ paging, caller }: ListPeople): Promise<Page<PersonView>> {
    requireAllDomains(caller.actor);
    const people = await this.streams.loadAll(personAggregate);
    return pageInMemory(people.map(personView), paging, (person) => person.id);
  }
}
