import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { Caller } from '../../base/auth/caller';
import { Permit } from '../../base/auth/permit';
import { type Page, pageSchema, type Paging, pagingSchema } from '../../base/http/paging';
import { Returns } from '../../base/http/returns';
import {
  type NewPersonFields,
  newPersonSchema,
  personChangesSchema,
  type PersonFields,
  type PersonView,
  personViewSchema,
} from './person-schemas';
import { AddPerson, ChangePerson, RemovePerson } from './person.commands';
import { PersonQueries } from './person.queries';

@Controller('v1/people')
export class PeopleController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: PersonQueries,
  ) {}

  @Post()
  @Permit('admin')
  @Returns('Add a person', 201, personViewSchema)
  createPerson(
    @Body({ schema: newPersonSchema }) fields: NewPersonFields,
    @Caller() caller: Caller,
  ): Promise<PersonView> {
    return this.commands.execute(new AddPerson(fields, caller));
  }

  @Get()
  @Permit('admin')
  @Returns('List the people, in the order they were added', 200, pageSchema(personViewSchema))
  listPeople(@Query({ schema: pagingSchema }) paging: Paging, @Caller() { actor }: Caller): Promise<Page<PersonView>> {
    return this.queries.list(paging, actor);
  }

  @Get(':id')
  @Permit('admin')
  @Returns('Read a person', 200, personViewSchema)
  getPerson(@Param('id') id: string, @Caller() { actor }: Caller): Promise<PersonView> {
    return this.queries.get(id, actor);
  }

  @Patch(':id')
  @Permit('admin')
  @Returns("Change a person's name, role or password", 200, personViewSchema)
  updatePerson(
    @Param('id') id: string,
    @Body({ schema: personChangesSchema }) fields: PersonFields,
    @Caller() caller: Caller,
  ): Promise<PersonView> {
    return this.commands.execute(new ChangePerson({ id, fields }, caller));
  }

  @Delete(':id')
  @Permit('admin')
  @Returns('Remove a person, and end their sessions', 204)
  deletePerson(@Param('id') id: string, @Caller() caller: Caller): Promise<void> {
    return this.commands.execute(new RemovePerson({ id }, caller));
  }
}
