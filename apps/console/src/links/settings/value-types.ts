import type { Link } from '@waypost/client';
import { formatDateTime } from '../../formatting/format';

/** How one type of value goes into a form, comes back out of it, and reads in the history. */
export interface ValueType<Value, Input> {
  toInput(value: Value): Input;
  fromInput(input: Input): Value;
  /** Is not called for null or an empty list. */
  describe(value: Exclude<Value, null>): string;
}

export const text: ValueType<string, string> = { toInput: String, fromInput: String, describe: String };

export const optionalText: ValueType<string | null, string> = {
  toInput: (value) => value ?? '',
  fromInput: (input) => input || null,
  describe: String,
};

export const optionalNumber: ValueType<number | null, string> = {
  toInput: (value) => String(value ?? ''),
  fromInput: (input) => (input ? Number(input) : null),
  describe: String,
};

/** The input is in the format of a datetime-local field, in the viewer's time zone. */
export const optionalTime: ValueType<string | null, string> = {
  toInput(value) {
    if (!value) return '';
    const date = new Date(value);
    return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
  },
  fromInput: (input) => (input ? new Date(input).toISOString() : null),
  describe: formatDateTime,
};

export const flag: ValueType<boolean, boolean> = {
  toInput: Boolean,
  fromInput: Boolean,
  describe: (value) => (value ? 'yes' : 'no'),
};

export const textList: ValueType<string[], string[]> = {
  toInput: (value) => value,
  fromInput: (input) => input,
  describe: (value) => value.join(', '),
};

/** The value of a select, which can only be one of its options. */
export function oneOf<Value extends string | number>(...values: [Value, ...Value[]]): ValueType<Value, string> {
  return {
    toInput: String,
    fromInput: (input) => values.find((value) => String(value) === input) ?? values[0],
    describe: String,
  };
}

export const splitArms: ValueType<Link['split'], { url: string; weight: string }[]> = {
  toInput: (arms) => arms.map(({ url, weight }) => ({ url, weight: String(weight) })),
  fromInput: (rows) => rows.map(({ url, weight }) => ({ url, weight: Number(weight) })),
  describe: (arms) => arms.map(({ url, weight }) => `${url} (weight ${weight})`).join('; '),
};

type Target = Link['targets'][number];

export const targetList: ValueType<Target[], ReturnType<typeof targetRow>[]> = {
  toInput: (targets) => targets.map(targetRow),
  fromInput: (rows) =>
    rows.map(({ url, query, ...lists }) => ({
      url,
      when: {
        ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
        ...(query && { query: Object.fromEntries(new URLSearchParams(query)) }),
      },
    })),
  describe: (targets) => targets.map(({ url, when }) => `${url} for ${describeConditions(when)}`).join('; '),
};

export function targetRow({ url, when }: Target) {
  return {
    url,
    os: [when.os ?? []].flat(),
    device: [when.device ?? []].flat(),
    language: [when.language ?? []].flat(),
    country: [when.country ?? []].flat(),
    query: new URLSearchParams(when.query).toString(),
  };
}

function describeConditions({ query, ...lists }: Target['when']): string {
  const choices = Object.values(lists).map((list) => [list].flat().join(' or '));
  return [...choices, ...(query ? [new URLSearchParams(query).toString()] : [])].join(' and ');
}
