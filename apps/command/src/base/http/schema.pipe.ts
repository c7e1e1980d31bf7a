import { type ArgumentMetadata, Injectable, type PipeTransform } from '@nestjs/common';
import { DomainError } from '@waypost/domain';
import { z } from 'zod';

const maxIssuesReported = 5;

/** Validates each parameter that was declared with `{ schema }`. */
@Injectable()
export class SchemaPipe implements PipeTransform {
  transform(value: unknown, { schema, type, data }: ArgumentMetadata): unknown {
    if (!(schema instanceof z.ZodType)) return value;
    if (type === 'body' && value === undefined)
      throw new DomainError('malformed-request', 'This route needs a JSON body.');
    return validate(schema, value, data ?? type);
  }
}

/** An error that belongs to no field of the value is reported under `rootName`. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, rootName: string): T {
  const result = schema.safeParse(value, { error: plainMessage });
  if (result.success) return result.data;
  const issues = result.error.issues.slice(0, maxIssuesReported).map((issue) => {
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, ...issue.keys.slice(0, 1)] : issue.path;
    return { field: path.map(String).join('.').slice(0, 200).toWellFormed() || rootName, cause: issue.message };
  });
  const detail = issues.map(({ field, cause }) => `${field}: ${cause}`).join('; ');
  throw new DomainError('invalid-request', detail, { field: issues[0]?.field });
}

function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') return 'is not a known field';
  if (issue.code === 'invalid_type' && issue.input === undefined) return 'is required';
  return undefined;
}
