import type { LinkSettings } from './link-settings';

/** The event that records a change of each setting. Its data holds the settings that changed. */
export const changeEventOf = {
  url: 'DestinationChanged',
  title: 'DescriptionChanged',
  notes: 'DescriptionChanged',
  tags: 'TagsChanged',
  redirectStatus: 'RedirectChanged',
  forwardQuery: 'RedirectChanged',
  forwardPath: 'RedirectChanged',
  disabled: 'AvailabilityChanged',
  activeFrom: 'AvailabilityChanged',
  expiresAt: 'AvailabilityChanged',
  maxClicks: 'AvailabilityChanged',
  fallbackUrl: 'AvailabilityChanged',
  targets: 'TargetingChanged',
  split: 'TargetingChanged',
  passwordId: 'PasswordChanged',
} as const satisfies Record<keyof LinkSettings, string>;

export interface SettingsChanged {
  type: (typeof changeEventOf)[keyof LinkSettings];
  data: Partial<LinkSettings>;
}

/** What a link brings along from the tool that it was imported from. */
export interface ImportedFields {
  importId?: string;
  aliases?: string[];
  createdAt?: string;
  carriedClicks?: number;
  /** Its keys that other links of the import have in another case. The oldest link also answers every other case. */
  twins?: { key: string; oldest: boolean }[];
}

/** A twin key of a purged link. `heir` is the spelling that takes over as the oldest, if this one was. */
export interface RemovedCaseVariant {
  key: string;
  heir?: string;
}

export type LinkEvent =
  | { type: 'LinkCreated'; data: LinkSettings & ImportedFields & { domain: string; key: string; fetchTitle: boolean } }
  | SettingsChanged
  | { type: 'KeyChanged'; data: { key: string } }
  | { type: 'TitleRequested' | 'LinkTrashed' | 'LinkRestored'; data: Record<string, never> }
  | { type: 'LinkPurged'; data: { domain: string; keys: string[]; twins?: RemovedCaseVariant[] } };
