import type { UseFormReturnType } from '@mantine/form';
import type { Link, LinkChanges } from '@waypost/client';
import { type linkSettings, settingEntries, type SettingName } from '../settings/link-settings';

type SettingInputs = { [Name in SettingName]: ReturnType<(typeof linkSettings)[Name]['type']['toInput']> };

export interface Values extends SettingInputs {
  key: string;
  password: string;
  removePassword: boolean;
  fetchTitle: boolean;
}

export type LinkForm = UseFormReturnType<Values>;

/** The form's values for a link, or for a new one. */
export function valuesOf(link?: Link): Values {
  const inputs = settingEntries.map(([name, setting]) => [
    name,
    setting.type.toInput(link ? link[name] : setting.default),
  ]);
  return {
    key: link?.key ?? '',
    password: '',
    removePassword: false,
    fetchTitle: false,
    ...(Object.fromEntries(inputs) as SettingInputs),
  };
}

/** Only what differs from `before`, so that a save never touches a setting that was left alone. */
export function changesOf(values: Values, before: Values): LinkChanges {
  const old = new Map(requestFields(before));
  return Object.fromEntries(
    requestFields(values).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(old.get(name))),
  );
}

function requestFields(values: Values): [keyof LinkChanges, unknown][] {
  return [
    ['key', values.key.trim()],
    ...settingEntries.map(([name, { type }]): [SettingName, unknown] => [name, type.fromInput(values[name])]),
    ['password', values.removePassword ? null : values.password || undefined],
    ['fetchTitle', values.fetchTitle],
  ];
}
