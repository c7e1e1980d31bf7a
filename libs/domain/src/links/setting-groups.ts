import { z } from 'zod';
import { keysOfTable, sameValue } from '../values';
import {
  completeSettings,
  type LinkSetting,
  type LinkSettingName,
  type LinkSettings,
  linkSettingTable,
} from './link-settings';

type Table = typeof linkSettingTable;
type Traits = Partial<Omit<LinkSetting, 'schema'>>;

/** The names of the settings whose entries in the table have these traits. */
export type SettingWith<Wanted extends Traits> = {
  [Name in LinkSettingName]: Table[Name] extends Wanted ? Name : never;
}[LinkSettingName];

export const linkSettingNames = keysOfTable(linkSettingTable);

export function settingsWith<const Wanted extends Traits>(wanted: Wanted): SettingWith<Wanted>[] {
  return linkSettingNames.filter((name): name is SettingWith<Wanted> => {
    const setting: Traits = linkSettingTable[name];
    return keysOfTable<Traits>(wanted).every((trait) => setting[trait] === wanted[trait]);
  });
}

type Shape<Name extends LinkSettingName> = { [Each in Name]: Table[Each]['schema'] };

export function shapeOfSettings<Name extends LinkSettingName>(names: Name[]): Shape<Name> {
  return Object.fromEntries(names.map((name) => [name, linkSettingTable[name].schema])) as Shape<Name>;
}

export const editableSettingNames = linkSettingNames.filter(
  (name): name is Exclude<LinkSettingName, SettingWith<{ internal: true }>> => !('internal' in linkSettingTable[name]),
);

/** What can be set on a link and read back. */
export const linkSettingsSchema = z.strictObject(shapeOfSettings(editableSettingNames));
export type EditableLinkSettings = z.output<typeof linkSettingsSchema>;

const { url, ...defaults } = completeSettings({ url: '' });
export const defaultLinkSettings: Omit<LinkSettings, 'url'> = defaults;

/** A row of the link list that was written before a setting existed lacks it, which counts as its default. */
export function hasDefault(settings: Partial<LinkSettings>, name: LinkSettingName): boolean {
  return settings[name] === undefined || (name !== 'url' && sameValue(settings[name], defaults[name]));
}

export const urlSettingNames = settingsWith({ destinations: 'url' });
export const urlListSettingNames = settingsWith({ destinations: 'list' });

/** Returns a copy of the settings with each destination passed through `change`. */
export function mapDestinations<Settings extends Partial<LinkSettings>>(
  settings: Settings,
  change: (url: string, field: string) => string,
): Settings {
  const changed = { ...settings };
  for (const name of urlSettingNames) {
    const url = settings[name];
    if (typeof url === 'string') changed[name] = change(url, name);
  }
  const lists: Partial<Record<(typeof urlListSettingNames)[number], { url: string }[]>> = changed;
  for (const name of urlListSettingNames) {
    lists[name] &&= lists[name].map((item, index) => ({ ...item, url: change(item.url, `${name}.${index}.url`) }));
  }
  return changed;
}

/** Every URL that a visitor can be sent to, each once: `url` first, then those in lists, then the others. */
export function destinationsOf(
  settings: Partial<Pick<LinkSettings, SettingWith<{ destinations: 'url' | 'list' }>>>,
): string[] {
  const urls = new Set<string>();
  const add = (url: string | null | undefined): unknown => url && urls.add(url);
  add(settings.url);
  for (const name of urlListSettingNames) for (const item of settings[name] ?? []) add(item.url);
  for (const name of urlSettingNames) add(settings[name]);
  return [...urls];
}
