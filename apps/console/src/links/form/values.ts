import type { UseFormReturnType } from '@mantine/form';
import type { Schemas } from '../../api/client';
import type { Link } from '../link';

type Target = Link['targets'][number];

/** A link as its form holds it. */
export function valuesOf(link?: Link) {
  return {
    url: link?.url ?? '',
    key: link?.key ?? '',
    title: link?.title ?? '',
    notes: link?.notes ?? '',
    tags: link?.tags ?? [],
    redirectStatus: String(link?.redirectStatus ?? 302),
    forwardQuery: link?.forwardQuery ?? true,
    forwardPath: link?.forwardPath ?? false,
    disabled: link?.disabled ?? false,
    activeFrom: localTime(link?.activeFrom),
    expiresAt: localTime(link?.expiresAt),
    maxClicks: String(link?.maxClicks ?? ''),
    fallbackUrl: link?.fallbackUrl ?? '',
    password: '',
    removePassword: false,
    fetchTitle: false,
    targets: link?.targets.map(targetValues) ?? [],
    split: link?.split.map(({ url, weight }) => ({ url, weight: String(weight) })) ?? [],
  };
}

export type Values = ReturnType<typeof valuesOf>;
export type LinkForm = UseFormReturnType<Values>;

export function targetValues({ url, when }: Target) {
  return {
    url,
    os: [when.os ?? []].flat(),
    device: [when.device ?? []].flat(),
    language: [when.language ?? []].flat(),
    country: [when.country ?? []].flat(),
    query: new URLSearchParams(when.query).toString(),
  };
}

/** Only what differs from `before`, so that a save never touches a setting that was left alone. */
export function changesOf(values: Values, before: Values): Schemas['LinkChanges'] {
  const old = new Map(Object.entries(fieldsOf(before)));
  const differs = ([name, value]: [string, unknown]) => JSON.stringify(value) !== JSON.stringify(old.get(name));
  return Object.fromEntries(Object.entries(fieldsOf(values)).filter(differs));
}

function fieldsOf({ removePassword, ...values }: Values): Schemas['LinkChanges'] {
  return {
    ...values,
    key: values.key.trim(),
    title: values.title || null,
    notes: values.notes || null,
    redirectStatus: Number(values.redirectStatus) as Link['redirectStatus'],
    activeFrom: values.activeFrom ? new Date(values.activeFrom).toISOString() : null,
    expiresAt: values.expiresAt ? new Date(values.expiresAt).toISOString() : null,
    maxClicks: values.maxClicks ? Number(values.maxClicks) : null,
    fallbackUrl: values.fallbackUrl || null,
    password: removePassword ? null : values.password || undefined,
    targets: values.targets.map(({ url, query, ...lists }) => ({
      url,
      when: {
        ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
        ...(query && { query: Object.fromEntries(new URLSearchParams(query)) }),
      },
    })),
    split: values.split.map(({ url, weight }) => ({ url, weight: Number(weight) })),
  };
}

/** As a datetime-local input wants it. */
function localTime(at?: string | null): string {
  if (!at) return '';
  const date = new Date(at);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}
