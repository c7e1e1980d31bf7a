import { z } from 'zod';
import { secretId } from '../event-schema';
import { limits } from '../limits';
import { text, time } from '../values';
import { splitArmSchema, targetSchema } from './targeting';

export const tagSchema = text(limits.tag).trim().normalize('NFC').min(1, 'must not be blank');

export interface LinkSetting {
  schema: z.ZodType;
  /** The event that records a change of the setting. */
  event: string;
  /**
   * What the setting does to a visit:
   * - `none`: nothing. It only describes the link.
   * - `redirect`: it shapes the redirect in the same way for every visitor.
   * - `condition`: unless it has its default, the answer depends on who asks, or when.
   */
  effect: 'none' | 'redirect' | 'condition';
  /** Set if the value is a destination (`url`), or a list of items that each have one in their `url` (`list`). */
  destinations?: 'url' | 'list';
  /** Set if the API neither takes nor shows the setting. */
  internal?: true;
}

/**
 * Every setting of a link. Validation, the API's schemas, events, history, revert, export columns and the checks of
 * destinations follow from this table. Add a setting here, and the compiler names the other places that need it.
 */
export const linkSettingTable = {
  url: {
    schema: z.string().describe('The destination. A bare host gets https:// put before it.'),
    event: 'DestinationChanged',
    effect: 'redirect',
    destinations: 'url',
  },
  title: { schema: text(limits.title).nullable(), event: 'DescriptionChanged', effect: 'none' },
  notes: { schema: text(limits.notes).nullable(), event: 'DescriptionChanged', effect: 'none' },
  tags: {
    schema: z
      .array(tagSchema)
      .max(limits.tags)
      .overwrite((tags) => [...new Set(tags)]),
    event: 'TagsChanged',
    effect: 'none',
  },
  redirectStatus: { schema: z.literal([301, 302, 307, 308]), event: 'RedirectChanged', effect: 'redirect' },
  forwardQuery: {
    schema: z.boolean().describe("Append the visitor's query to the destination."),
    event: 'RedirectChanged',
    effect: 'redirect',
  },
  forwardPath: {
    schema: z.boolean().describe("Send /key/rest to the destination's path joined to rest."),
    event: 'RedirectChanged',
    effect: 'redirect',
  },
  disabled: { schema: z.boolean(), event: 'AvailabilityChanged', effect: 'condition' },
  activeFrom: { schema: time.nullable(), event: 'AvailabilityChanged', effect: 'condition' },
  expiresAt: { schema: time.nullable(), event: 'AvailabilityChanged', effect: 'condition' },
  maxClicks: {
    schema: z.int().min(1).max(limits.maxClicks).nullable(),
    event: 'AvailabilityChanged',
    effect: 'condition',
  },
  fallbackUrl: {
    schema: z.string().nullable().describe('Where visitors go while the link is not active, unless it is trashed.'),
    event: 'AvailabilityChanged',
    effect: 'redirect',
    destinations: 'url',
  },
  targets: {
    schema: z.array(targetSchema).max(limits.targets).describe('The first whose conditions all hold wins.'),
    event: 'TargetingChanged',
    effect: 'condition',
    destinations: 'list',
  },
  split: {
    schema: z
      .array(splitArmSchema)
      .max(limits.splitArms)
      .refine((arms) => arms.length === 0 || arms.some((arm) => arm.weight > 0), 'needs an arm with a weight above 0')
      .describe('Used in place of url. A returning visitor gets the same arm.'),
    event: 'TargetingChanged',
    effect: 'condition',
    destinations: 'list',
  },
  passwordId: { schema: secretId.nullable(), event: 'PasswordChanged', effect: 'condition', internal: true },
} as const satisfies Record<string, LinkSetting>;

export type LinkSettings = { -readonly [Name in LinkSettingName]: z.output<(typeof linkSettingTable)[Name]['schema']> };
export type LinkSettingName = keyof typeof linkSettingTable;

/**
 * Returns only the settings, each with its default if it is missing, as in an event from before the setting existed.
 * Every reader of a link runs this, so it is written out: a spread or a loop over the table is several times slower.
 */
export function completeSettings(given: Partial<LinkSettings> & { url: string }): LinkSettings {
  return {
    url: given.url,
    title: given.title ?? null,
    notes: given.notes ?? null,
    tags: given.tags ?? [],
    redirectStatus: given.redirectStatus ?? 302,
    forwardQuery: given.forwardQuery ?? true,
    forwardPath: given.forwardPath ?? false,
    disabled: given.disabled ?? false,
    activeFrom: given.activeFrom ?? null,
    expiresAt: given.expiresAt ?? null,
    maxClicks: given.maxClicks ?? null,
    fallbackUrl: given.fallbackUrl ?? null,
    targets: given.targets ?? [],
    split: given.split ?? [],
    passwordId: given.passwordId ?? null,
  };
}
