import { z } from 'zod';
import { limits } from '../limits';
import { text, time } from '../values';
import { splitArmSchema, targetSchema } from './targeting';

export const tagSchema = text(limits.tag).trim().normalize('NFC').min(1, 'must not be blank');

/** What can be set on a link and read back. */
export const linkSettingsSchema = z.strictObject({
  url: z.string().describe('The destination. A bare host gets https:// put before it.'),
  title: text(limits.title).nullable(),
  notes: text(limits.notes).nullable(),
  tags: z
    .array(tagSchema)
    .max(limits.tags)
    .overwrite((tags) => [...new Set(tags)]),
  redirectStatus: z.literal([301, 302, 307, 308]),
  forwardQuery: z.boolean().describe("Append the visitor's query to the destination."),
  forwardPath: z.boolean().describe("Send /key/rest to the destination's path joined to rest."),
  disabled: z.boolean(),
  activeFrom: time.nullable(),
  expiresAt: time.nullable(),
  maxClicks: z.int().min(1).max(limits.maxClicks).nullable(),
  fallbackUrl: z.string().nullable().describe('Where visitors go while the link is not active, unless it is trashed.'),
  targets: z.array(targetSchema).max(limits.targets).describe('The first whose conditions all hold wins.'),
  split: z
    .array(splitArmSchema)
    .max(limits.splitArms)
    .refine((arms) => arms.length === 0 || arms.some((arm) => arm.weight > 0), 'needs an arm with a weight above 0')
    .describe('Used in place of url. A returning visitor gets the same arm.'),
});

export type LinkSettings = z.output<typeof linkSettingsSchema> & {
  /** Points into the table of secrets. */
  passwordId: string | null;
};

/** Events stored before a setting existed are read with its value from here. */
export const defaultLinkSettings: Omit<LinkSettings, 'url'> = {
  title: null,
  notes: null,
  tags: [],
  redirectStatus: 302,
  forwardQuery: true,
  forwardPath: false,
  disabled: false,
  activeFrom: null,
  expiresAt: null,
  maxClicks: null,
  fallbackUrl: null,
  targets: [],
  split: [],
  passwordId: null,
};

/** The same settings, with each URL in them passed through `change`. */
export function mapDestinations<T extends Partial<LinkSettings>>(
  settings: T,
  change: (url: string, field: string) => string,
): T {
  const changeAll = <Item extends { url: string }>(items: Item[], field: string): Item[] =>
    items.map((item, index) => ({ ...item, url: change(item.url, `${field}.${index}.url`) }));
  const { url, fallbackUrl, targets, split } = settings;
  return {
    ...settings,
    ...(url !== undefined && { url: change(url, 'url') }),
    ...(typeof fallbackUrl === 'string' && { fallbackUrl: change(fallbackUrl, 'fallbackUrl') }),
    ...(targets && { targets: changeAll(targets, 'targets') }),
    ...(split && { split: changeAll(split, 'split') }),
  };
}
