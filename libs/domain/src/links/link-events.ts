import { z } from 'zod';
import { type EventOf, noData, storedDomainName } from '../event-schema';
import { type LinkSettingName, linkSettingTable } from './link-settings';
import { linkSettingNames, settingsWith, type SettingWith, shapeOfSettings } from './setting-groups';

/** What a link brings from the tool that it was imported from. */
const importedFields = z.object({
  importId: z.string().optional(),
  aliases: z.array(z.string()).optional().describe('The further keys of an imported link.'),
  createdAt: z.iso.datetime().optional().describe('When another tool created an imported link.'),
  carriedClicks: z.int().optional().describe('The clicks that another tool counted for an imported link.'),
  twins: z
    .array(z.object({ key: z.string(), oldest: z.boolean().describe('This link answers every other case too.') }))
    .optional()
    .describe('The keys that other imported links have in another case.'),
});

const removedCaseVariant = z.object({
  key: z.string(),
  heir: z.string().optional().describe('The spelling that becomes the oldest, if this one was.'),
});

type SettingsShape<Name extends LinkSettingName> = {
  [Each in Name]: z.ZodOptional<(typeof linkSettingTable)[Each]['schema']>;
};

/** The data of an event that changes settings: those of its settings that changed. */
function changesIn<const Type extends string>(
  event: Type,
): z.ZodObject<SettingsShape<SettingWith<{ readonly event: Type }>>> {
  return z.object(shapeOfSettings(settingsWith({ event }))).partial();
}

export const linkEvents = {
  LinkCreated: z
    .object(shapeOfSettings(linkSettingNames))
    .partial()
    .extend({
      url: linkSettingTable.url.schema,
      domain: storedDomainName,
      key: z.string(),
      fetchTitle: z.boolean(),
      ...importedFields.shape,
    }),
  DestinationChanged: changesIn('DestinationChanged'),
  KeyChanged: z.object({ key: z.string() }),
  DescriptionChanged: changesIn('DescriptionChanged'),
  TagsChanged: changesIn('TagsChanged'),
  RedirectChanged: changesIn('RedirectChanged'),
  AvailabilityChanged: changesIn('AvailabilityChanged'),
  TargetingChanged: changesIn('TargetingChanged'),
  PasswordChanged: changesIn('PasswordChanged'),
  TitleRequested: noData,
  LinkTrashed: noData,
  LinkRestored: noData,
  LinkPurged: z.object({
    domain: storedDomainName,
    keys: z.array(z.string()).describe('The keys that are free again.'),
    twins: z.array(removedCaseVariant).optional().describe('The keys that it shared with links in another case.'),
  }),
};

export type LinkEvent = EventOf<typeof linkEvents>;
export type SettingsChanged = Extract<LinkEvent, { type: (typeof linkSettingTable)[LinkSettingName]['event'] }>;
export type ImportedFields = z.output<typeof importedFields>;
export type RemovedCaseVariant = z.output<typeof removedCaseVariant>;
