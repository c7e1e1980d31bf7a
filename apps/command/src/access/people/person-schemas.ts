import { characterCount, limits, nameSchema, type Person, requirePerson, roleSchema, text } from '@waypost/domain';
import { z } from 'zod';

const minLength = limits.shortestPersonPassword;

export const passwordSchema = text(limits.password)
  .refine((password) => characterCount(password) >= minLength, `must be at least ${minLength} characters long`)
  .meta({ minLength, description: 'It is never returned.' });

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

export function personView(person: Person | undefined): PersonView {
  const { id, name, role, version, createdAt, updatedAt } = requirePerson(person);
  return { id, name, role, version, createdAt, updatedAt };
}
