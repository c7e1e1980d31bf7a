import { characterCount, limits, nameSchema, type Person, DomainError, roleSchema, text } from '@waypost/domain';
import { z } from 'zod';

const shortest = limits.shortestPersonPassword;

export const passwordSchema = text(limits.password)
  .refine((password) => characterCount(password) >= shortest, `must be at least ${shortest} characters long`)
  .meta({ minLength: shortest, description: 'Never read back.' });

export const newPersonSchema = z
  .strictObject({ name: nameSchema, password: passwordSchema, role: roleSchema })
  .meta({ id: 'NewPerson' });

export const personChangesSchema = newPersonSchema.partial().meta({ id: 'PersonChanges' });

export const personViewSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    role: roleSchema,
    version: z.int(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: 'Person' });

export type NewPersonFields = z.output<typeof newPersonSchema>;
export type PersonFields = z.output<typeof personChangesSchema>;
export type PersonView = z.output<typeof personViewSchema>;

export function existing(person: Person | undefined): Person {
  if (!person) throw DomainError.notFound('person');
  return person;
}

export function personView(person: Person | undefined): PersonView {
  const { id, name, role, version, createdAt, updatedAt } = existing(person);
  return { id, name, role, version, createdAt, updatedAt };
}
