import { type EditableLinkSettings, editableSettingNames, linkSettingsSchema } from '@waypost/domain';
import { z } from 'zod';
import { problem, quote } from '../problems';
import type { LinkRecord, ProblemRecord } from '../records';
import { normaliseHeading } from '../tables/row';
import type { CountParser } from './count-parser';
import type { DateParser } from './date-parser';
import { type Field, fieldNames, type Fields, fieldSpecs } from './fields';

export interface RowContext {
  dates: DateParser;
  counts: CountParser;
  base: string | undefined;
  /** If undefined, tags are split at | if the cell has one, and otherwise at , and ;. */
  tagSeparator: string | undefined;
}

type Settings = LinkRecord['settings'];

const yes = /^(?:true|yes|y|on|1|x|wahr|vrai|verdadero|ja|oui)$/i;
const no = /^(?:false|no|n|off|0|none|null|falsch|faux|falso|nein|non)$/i;
const noValue = /^(?:null|none|never|n\/a|-|0000-00-00.*)$/i;
const disabledStates = /^(?:disabled|inactive|deactivated|paused|blocked|banned|suspended|draft)$/i;
const namesSchema = z.array(z.union([z.string(), z.number().transform(String), z.object({ name: z.string() })]));

// In the order of the fields, which decides the fault that a row with several is reported with.
const settingNames = editableSettingNames.toSorted((a, b) => fieldNames.indexOf(a) - fieldNames.indexOf(b));

/** Reads the cells of one row. A bad creation date or click total is only noted, but a bad setting refuses the row. */
export class RowReader {
  fault: ProblemRecord | undefined;
  readonly notes: ProblemRecord[] = [];

  constructor(
    private readonly line: number,
    private readonly fields: Fields,
    private readonly context: RowContext,
  ) {}

  link(url: string): LinkRecord {
    const { createdAt, clicks, hasPassword, deletedAt } = this.fields;
    const settings: Settings & Record<string, unknown> = { url };
    const link: LinkRecord = { kind: 'link', line: this.line, settings };
    for (const name of settingNames) {
      const value = this.setting(name);
      if (value !== undefined) settings[name as string] = value;
    }

    if (this.flag('enabled') === false) settings.disabled = true;
    if (this.fields.state !== undefined) {
      const state = normaliseHeading(this.fields.state);
      const isExpiredWithoutLimit = /^expired$/i.test(state) && !settings.expiresAt && !settings.maxClicks;
      if (disabledStates.test(state) || isExpiredWithoutLimit) settings.disabled = true;
      if (/^(?:trash|trashed|deleted)$/i.test(state)) link.trashed = true;
    }
    if (deletedAt !== undefined && !noValue.test(deletedAt) && /\d.*\d/.test(deletedAt)) link.trashed = true;
    if (hasPassword !== undefined && !no.test(hasPassword)) {
      settings.disabled = true;
      this.note('password', 'The link had a password, so it is imported disabled. Set a password, then enable it.');
    }
    if (createdAt !== undefined && !noValue.test(createdAt)) {
      const time = this.context.dates.read(createdAt);
      if (time) link.createdAt = time;
      else this.note('date', `${quote(createdAt)} is not a date from 1970 on. The link is imported without it.`);
    }
    if (clicks !== undefined && !noValue.test(clicks)) {
      const count = this.context.counts.read(clicks);
      if (count !== undefined) link.clicks = count;
      else this.note('clicks', `${quote(clicks)} is not a count of clicks. The link is imported without it.`);
    }
    return link;
  }

  list(field: Field, separator?: string): string[] | undefined {
    const text = this.fields[field];
    if (text === undefined) return undefined;
    const listed = text.startsWith('[') ? namesSchema.safeParse(parseJson(text)).data : undefined;
    const items = listed ?? text.split(separator ?? (text.includes('|') ? '|' : /[,;]/));
    return items.map((item) => (typeof item === 'string' ? item : item.name).trim()).filter((item) => item !== '');
  }

  private setting(name: keyof EditableLinkSettings): unknown {
    switch (fieldSpecs[name].type) {
      case 'text':
      case 'url':
        return this.fields[name];
      case 'tags':
        return this.list(name, this.context.tagSeparator);
      case 'status':
        return this.redirectStatus();
      case 'flag':
        return this.flag(name);
      case 'time':
        return this.parsed(name, this.context.dates, 'is not a date from 1970 on');
      case 'count':
        return this.parsed(name, this.context.counts, 'is not a whole number');
      case 'json':
        return this.json(name, linkSettingsSchema.shape[name]);
    }
  }

  private redirectStatus(): Settings['redirectStatus'] {
    const { redirectStatus, state } = this.fields;
    const text = redirectStatus ?? (state && /^3\d\d$/.test(state) ? state : undefined);
    if (text === undefined) return undefined;
    const status = /^perm/i.test(text) ? 301 : /^temp/i.test(text) ? 302 : parseInt(text, 10);
    if (status === 301 || status === 302 || status === 307 || status === 308) return status;
    this.note('status', `A link cannot redirect by ${quote(text)}. It is imported with the status 302.`);
    return undefined;
  }

  private flag(field: Field): boolean | undefined {
    const text = this.fields[field];
    if (text === undefined) return undefined;
    if (!yes.test(text) && !no.test(text)) this.refuse(field, 'is neither true nor false');
    return yes.test(text);
  }

  private parsed(field: Field, parser: DateParser | CountParser, cause: string): string | number | undefined {
    const text = this.fields[field];
    if (text === undefined || noValue.test(text)) return undefined;
    const value = parser.read(text);
    if (value === undefined) this.refuse(field, cause);
    return value;
  }

  private json(field: Field, schema: z.ZodType): unknown {
    const text = this.fields[field];
    if (text === undefined) return undefined;
    const { data, error } = schema.safeParse(parseJson(text));
    if (error) this.refuse(field, `is not a JSON list in the form that a link's ${field} have`);
    return data;
  }

  private note(topic: string, detail: string): void {
    this.notes.push(problem(this.line, `note-${topic}`, detail));
  }

  private refuse(field: Field, cause: string): void {
    this.fault ??= problem(this.line, 'invalid-row', `${field}: ${quote(this.fields[field] ?? '')} ${cause}`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
