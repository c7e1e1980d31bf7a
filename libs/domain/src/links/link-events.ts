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

export type LinkEvent =
  | { type: 'LinkCreated'; data: LinkSettings & { domain: string; key: string; fetchTitle: boolean } }
  | SettingsChanged
  | { type: 'KeyChanged'; data: { key: string } }
  | { type: 'TitleRequested' | 'LinkTrashed' | 'LinkRestored'; data: Record<string, never> }
  | { type: 'LinkPurged'; data: { domain: string; keys: string[] } };
