import { problemOf } from './client';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The API reports invalid input as `field: cause`, and joins several with semicolons. */
export function fieldErrorsOf(error: unknown): { field: string; cause: string }[] {
  const { field, detail = '' } = problemOf(error) ?? {};
  if (!field) return [];
  if (!detail.startsWith(`${field}: `)) return [{ field, cause: detail }];
  return detail.split(/; (?=[\w.]+: )/).map((entry) => {
    const [name = '', ...rest] = entry.split(': ');
    const cause = rest.join(': ');
    return { field: name, cause: cause.charAt(0).toUpperCase() + cause.slice(1) };
  });
}

export const isWithin = (path: string, field: string) => `${path}.`.startsWith(`${field}.`);

/** The message for an input's `error` prop: why the API rejected that field or a part of it. */
export function fieldError(error: unknown, field: string): string | undefined {
  return fieldErrorsOf(error).find((entry) => isWithin(entry.field, field))?.cause;
}
