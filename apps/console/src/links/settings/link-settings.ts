import type { Link, LinkChanges } from '@waypost/client';
import {
  flag,
  oneOf,
  optionalNumber,
  optionalText,
  optionalTime,
  splitArms,
  targetList,
  text,
  textList,
  type ValueType,
} from './value-types';

/** The key, the password and `fetchTitle` are not plain values of a link, so the form treats them separately. */
type ApiSettingName = Exclude<keyof LinkChanges, 'key' | 'password' | 'fetchTitle'>;

export interface Setting<Value = unknown> {
  /** Names the setting in the history, and in the form unless the field has a label of its own. */
  label: string;
  type: ValueType<Value, unknown>;
  /** The value that the API gives a new link. */
  default: Value;
  /** The field under "More settings". It is null for a setting that the form always shows. */
  field: Field | null;
}

/** A field is described, not rendered, here. That keeps the components for it out of the first screen's bundle. */
export interface Field {
  section: 'description' | 'redirect' | 'limits' | 'availability' | 'targeting';
  control:
    'text' | 'url' | 'number' | 'time' | 'textarea' | 'checkbox' | 'select' | 'tags' | 'title' | 'targets' | 'split';
  /** Puts the field at the end of its section. Otherwise fields appear in the order of the table. */
  last?: true;
  label?: string;
  description?: string;
  placeholder?: string;
  min?: number;
  options?: { value: string; label: string }[];
}

/**
 * Every setting of a link. The form's values and fields, the request body and the history all follow from this table,
 * and it fails to compile until a setting that is new in the API is added.
 */
export const linkSettings = {
  url: { label: 'Destination', type: text, default: '', field: null },
  title: { label: 'Title', type: optionalText, default: null, field: { section: 'description', control: 'title' } },
  notes: {
    label: 'Notes',
    type: optionalText,
    default: null,
    field: { section: 'description', control: 'textarea', last: true },
  },
  tags: {
    label: 'Tags',
    type: textList,
    default: [],
    field: { section: 'description', control: 'tags', placeholder: 'Add a tag' },
  },
  redirectStatus: {
    label: 'Status',
    type: oneOf(302, 301, 307, 308),
    default: 302,
    field: {
      section: 'redirect',
      control: 'select',
      options: [
        { value: '302', label: '302 Temporary' },
        { value: '301', label: '301 Permanent' },
        { value: '307', label: '307 Temporary, keeps the method' },
        { value: '308', label: '308 Permanent, keeps the method' },
      ],
    },
  },
  forwardQuery: {
    label: 'Forward the query',
    type: flag,
    default: true,
    field: { section: 'redirect', control: 'checkbox', label: "Forward the visitor's query" },
  },
  forwardPath: {
    label: 'Forward the path',
    type: flag,
    default: false,
    field: { section: 'redirect', control: 'checkbox', label: 'Forward the path after the key' },
  },
  disabled: {
    label: 'Disabled',
    type: flag,
    default: false,
    field: { section: 'availability', control: 'checkbox', last: true },
  },
  activeFrom: {
    label: 'Active from',
    type: optionalTime,
    default: null,
    field: { section: 'limits', control: 'time' },
  },
  expiresAt: { label: 'Expires', type: optionalTime, default: null, field: { section: 'limits', control: 'time' } },
  maxClicks: {
    label: 'Click limit',
    type: optionalNumber,
    default: null,
    field: { section: 'limits', control: 'number', min: 1, placeholder: 'None' },
  },
  fallbackUrl: {
    label: 'Fallback',
    type: optionalText,
    default: null,
    field: { section: 'availability', control: 'url', description: 'Where visitors go while the link is not active.' },
  },
  targets: { label: 'Targets', type: targetList, default: [], field: { section: 'targeting', control: 'targets' } },
  split: { label: 'Split test', type: splitArms, default: [], field: { section: 'targeting', control: 'split' } },
} satisfies { [Name in ApiSettingName]: Setting<Link[Name]> };

export type SettingName = keyof typeof linkSettings;

export const settingEntries = Object.entries<Setting>(linkSettings) as [SettingName, Setting][];
