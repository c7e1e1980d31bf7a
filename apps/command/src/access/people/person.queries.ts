import { Injectable } from '@nestjs/common';
import { personAggregate, type Principal, requireAllDomains } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { type Page, pageInMemory, type Paging } from '../../base/http/paging';
import { NAME_SCOPE } from './name-claims';
import { type PersonView, personView } from './person-schemas';

@Injectable()
export class PersonQueries {
  constructor(
    private readonly streams: Streams,
    private readonly store: EventStore,
  ) {}

  async get(id: string, actor: Principal): Promise<PersonView> {
    requireAllDomains(actor);
    return personView((await this.streams.load(personAggregate, id)).state);
  }

  async list(paging: Paging, actor: Principal): Promise<Page<PersonView>> {
    requireAllDomains(actor);
    const people = await this.streams.loadAll(personAggregate);
    return pageInMemory(people.map(personView), paging, (person) => person.id);
  }

  async isEmpty(): Promise<boolean> {
    return (await this.store.countClaims(NAME_SCOPE, 1)) === 0;
  }
}
