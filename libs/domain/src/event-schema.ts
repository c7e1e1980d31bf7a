import { z } from 'zod';

/**
 * The union of the events in a table that has the schema of each event type's data. The schemas describe every event
 * that a release has stored. They give the types and the API's documents, and are not run when the log is read.
 */
export type EventOf<Schemas extends Record<string, z.ZodType>> = {
  [Type in keyof Schemas]: { type: Type; data: z.output<Schemas[Type]> };
}[keyof Schemas];

export const noData = z.object({});

export const storedDomainName = z.string().describe('A host, or `default`.');

/** No event holds a secret. It holds the id of a row in the table of secrets. */
export const secretId = z.string().describe('Changes with the secret, and reveals nothing about it.');
