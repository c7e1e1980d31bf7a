import { DateTime, IANAZone } from 'luxon';
import type { ImportOptions } from '../options';
import { quote } from '../problems';
import { UnreadableFile } from '../unreadable-file';
import { type DateOrder, dayOf, parseDate } from './date-formats';

const dayMs = 86_400_000;
/** An ISO date on a day that every month has, which is valid without any arithmetic. */
const validIso = /^2\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])[T ](?:[01]\d|2[0-3])(?::[0-5]\d){2}(?:\.\d{3})?Z?$/;
const maxCachedDays = 50_000;

interface Example {
  text: string;
  line: number;
}

/**
 * Reads the dates of one file. Call `observe` for every date and then `resolveFormat`, because 25/03 in any row decides
 * what 03/04 means in the others.
 */
export class DateParser {
  private order: DateOrder | undefined;
  private readonly examples: Partial<Record<DateOrder | 'either' | 'dotted', Example>> = {};
  private readonly zone: IANAZone | undefined;
  private readonly offsets = new Map<number, number>();

  constructor({ dateOrder, timeZone }: ImportOptions) {
    this.order = dateOrder;
    this.zone = timeZone === undefined ? undefined : IANAZone.create(timeZone);
  }

  observe(text: string | undefined, line: number): void {
    if (!text || this.order || /^\d{4}-/.test(text)) return;
    const date = parseDate(text);
    if (!date || date.order) return;
    const [dmy, mdy] = [dayOf(date, 'dmy'), dayOf(date, 'mdy')];
    if (dmy === mdy) return;
    const either = /^\s*\d+\./.test(text) ? 'dotted' : 'either';
    this.examples[mdy === undefined ? 'dmy' : dmy === undefined ? 'mdy' : either] ??= { text, line };
  }

  resolveFormat(): void {
    const { dmy, mdy, either, dotted } = this.examples;
    const ambiguous = either ?? dotted;
    if (this.order || !ambiguous) return;
    // No locale writes the month first in a date with dots.
    if (!mdy && (dmy || !either)) this.order = 'dmy';
    else if (mdy && !dmy) this.order = 'mdy';
    else {
      const others =
        dmy && mdy ? `line ${dmy.line} has the day first, line ${mdy.line} the month` : 'no other date tells';
      const detail = `The date ${quote(ambiguous.text)} may begin with the day or the month, and ${others}.`;
      throw new UnreadableFile('ambiguous-date', `${detail} Set dateOrder to dmy or mdy.`, ambiguous.line);
    }
  }

  /** Returns RFC 3339 in UTC, or undefined if the text is not a time between 1970 and 9999. */
  read(text: string): string | undefined {
    if (validIso.test(text) && (!this.zone || text.endsWith('Z'))) {
      return `${text.slice(0, 10)}T${text.slice(11, 19)}${text.length > 20 ? text.slice(19, 23) : '.000'}Z`;
    }
    const date = parseDate(text);
    if (!date) return undefined;
    const order = date.order ?? this.order;
    const day = order ? dayOf(date, order) : (dayOf(date, 'dmy') ?? dayOf(date, 'mdy'));
    if (day === undefined) return undefined;
    const localTime = day + date.time;
    const time = localTime - (date.offset ?? this.offsetAt(localTime)) * 60_000;
    return time >= 0 && time < Date.UTC(10_000, 0) ? new Date(time).toISOString() : undefined;
  }

  /** Looking up an offset is slow, so it is cached for each day, except around a daylight saving change. */
  private offsetAt(localTime: number): number {
    const { zone } = this;
    if (!zone) return 0;
    const day = Math.floor(localTime / dayMs);
    const [before, after] = [this.offsetOn(day - 1, zone), this.offsetOn(day + 2, zone)];
    if (before === after) return before;
    const time = DateTime.fromMillis(localTime, { zone: 'utc' }).setZone(zone, { keepLocalTime: true });
    // For a local time that occurs twice, luxon's choice depends on today's date. This always takes the first.
    return zone.offset(localTime - before * 60_000) === before ? before : (localTime - time.toMillis()) / 60_000;
  }

  private offsetOn(day: number, zone: IANAZone): number {
    if (this.offsets.size >= maxCachedDays) this.offsets.clear();
    const offset = this.offsets.get(day) ?? zone.offset(day * dayMs);
    this.offsets.set(day, offset);
    return offset;
  }
}
