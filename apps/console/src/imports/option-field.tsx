import { Autocomplete, NativeSelect, TextInput } from '@mantine/core';
import type { Import } from '@waypost/client';
import { toOptions } from '../forms/options';
import { formats, type Options } from './import';

export type OptionName = Exclude<keyof Options, 'domain'>;

interface Field {
  label: string;
  description?: string;
  /** Describes what happens when the option is left empty. */
  blank?: string;
  choices?: Record<string, string>;
  suggestions?: string[];
}

const fields: Record<OptionName, Field> = {
  format: { label: 'Format', choices: formats },
  dateOrder: {
    label: 'Date order',
    choices: { dmy: 'Day first: 31/12/2025', mdy: 'Month first: 12/31/2025', ymd: 'Year first: 25/12/31' },
  },
  timeZone: { label: 'Time zone of the dates', blank: 'UTC', suggestions: Intl.supportedValuesOf('timeZone') },
  encoding: {
    label: 'Encoding',
    suggestions: ['utf-8', 'windows-1252', 'windows-1250', 'windows-1251', 'macintosh', 'shift_jis', 'gbk', 'euc-kr'],
  },
  delimiter: { label: 'Between cells', choices: { comma: 'Comma', semicolon: 'Semicolon', tab: 'Tab', pipe: 'Pipe' } },
  decimalMark: { label: 'Numbers', choices: { point: '1,234 is over a thousand', comma: '1.234 is over a thousand' } },
  columns: { label: 'Columns', description: 'By name or number, such as url:Target,key:2' },
  sheet: { label: 'Sheet', description: 'By name or number.' },
  base: { label: 'Folder', description: 'Where the old links or rules were served, such as /blog/', blank: '/' },
};

export const optionNames = Object.keys(fields) as OptionName[];

const optionByErrorCode: Partial<Record<string, OptionName>> = {
  'ambiguous-date': 'dateOrder',
  'ambiguous-encoding': 'encoding',
  'ambiguous-columns': 'columns',
  'ambiguous-sheet': 'sheet',
  'ambiguous-number': 'decimalMark',
  'unknown-format': 'format',
};

/** The option that may fix the error that stopped an import. */
export function optionFor({ code, detail }: NonNullable<Import['error']>): OptionName | undefined {
  return optionByErrorCode[code] ?? optionNames.find((name) => detail.startsWith(`${name}: `));
}

interface Props {
  name: OptionName;
  options: Options;
  error?: string;
  onChange: (options: Options) => void;
}

export function OptionField({ name, options, error, onChange }: Props) {
  const { choices, suggestions, blank = 'Found from the file', ...labels } = fields[name];
  const set = (value: string) => onChange({ ...options, [name]: value || undefined });
  const common = { ...labels, error, value: options[name] ?? '' };
  if (suggestions) return <Autocomplete {...common} placeholder={blank} data={suggestions} limit={8} onChange={set} />;
  if (!choices) return <TextInput {...common} placeholder={blank} onChange={({ target }) => set(target.value)} />;
  const data = toOptions({ '': blank, ...choices });
  return <NativeSelect {...common} data={data} onChange={({ target }) => set(target.value)} />;
}
