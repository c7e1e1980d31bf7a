import { serialToText } from '../tables/serial-date';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface DateParts {
  numbers: number[];
  /** Undefined if the format does not show it. */
  order?: DateOrder;
  /** Milliseconds into the day. */
  time: number;
  /** Minutes ahead of UTC, if a zone is named. */
  offset?: number;
}

const iso = /^(\d{4})-(\d\d)-(\d\d)[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{3}))?(Z)?$/;
const clock =
  /(?:t|,? (?:at |um )?)(\d\d?):([0-5]\d)(?::([0-5]\d)([.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|[ecmp][sd]t|ces?t)? ?(?:([+-])(\d\d?):?([0-5]\d)?)?(?: \(.*\)| [a-z]{3,5}(?<=[+-][\d:]+ [a-z]+))?$/;
const zoneHours = new Map(
  Object.entries({ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, cet: 1, cest: 2 }),
);

export function parseDate(written: string): DateParts | undefined {
  const isoParts = iso.exec(written);
  if (isoParts) {
    const time =
      ((Number(isoParts[4]) * 60 + Number(isoParts[5])) * 60 + Number(isoParts[6])) * 1000 + Number(isoParts[7] ?? 0);
    const numbers = [Number(isoParts[1]), Number(isoParts[2]), Number(isoParts[3])];
    return { numbers, order: 'ymd', time, offset: isoParts[8] ? 0 : undefined };
  }
  if (written.length > 100) return undefined;
  const text = written.normalize('NFKC').trim().toLowerCase().replace(/\s+/g, ' ');
  if (/^\d{5}(?:[.,]\d+)?$/.test(text)) return parseDate(serialToText(Number(text.replace(',', '.'))) ?? '');
  if (/^\d{9,10}$/.test(text)) return parseDate(new Date(Number(text) * 1000).toISOString());
  if (/^\d{12,13}$/.test(text)) return parseDate(new Date(Number(text)).toISOString());

  const found = clock.exec(text);
  const date = parseDay(text.slice(0, found?.index));
  if (!date || !found) return date;
  const [, hour, minute, second = 0, fraction = '', meridiem, zone, sign, hoursAhead, minutesAhead = 0] = found;
  if (Number(hour) > (meridiem ? 12 : 23)) return undefined;
  const hours = meridiem ? (Number(hour) % 12) + (meridiem === 'p' ? 12 : 0) : Number(hour);
  date.time =
    ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000 + Number(fraction.slice(1, 4).padEnd(3, '0'));
  if (sign) date.offset = Number(`${sign}1`) * (Number(hoursAhead) * 60 + Number(minutesAhead));
  else if (zone) date.offset = (zoneHours.get(zone) ?? 0) * 60;
  return date;
}

function parseDay(text: string): DateParts | undefined {
  const yearFirst = /^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return { numbers: yearFirst.slice(1).map(Number), order: 'ymd', time: 0 };
  const yearLast = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/.exec(text);
  if (yearLast) return { numbers: yearLast.slice(1).map(Number), time: 0 };

  // Takes the last month name, because a weekday before it may look like one.
  const month = (text.match(/\p{L}{3,}/gu) ?? []).map((word) => monthNames().get(word)).findLast(Boolean);
  const [first = '', second = '', ...more] = text.match(/\d+/g) ?? [];
  const [day, year] = first.length === 4 ? [second, first] : [first, second];
  if (!month || more.length > 0 || ![2, 4].includes(year.length)) return undefined;
  return { numbers: [Number(day), month, Number(year)], order: 'dmy', time: 0 };
}

/** Midnight in UTC, or undefined if there is no such day. */
export function dayOf({ numbers }: DateParts, order: DateOrder): number | undefined {
  const part = (letter: string): number => numbers[order.indexOf(letter)] ?? 0;
  const [written, month, day] = [part('y'), part('m'), part('d')];
  const year = written >= 100 ? written : written + (written < 70 ? 2000 : 1900);
  const midnight = Date.UTC(year, month - 1, day);
  return month >= 1 && month <= 12 && day >= 1 && midnight < Date.UTC(year, month, 1) ? midnight : undefined;
}

let months: Map<string, number> | undefined;

function monthNames(): Map<string, number> {
  return (months ??= new Map(
    ['de', 'fr', 'es', 'it', 'nl', 'pt', 'en-GB', 'en-US'].flatMap((locale) =>
      (['long', 'short'] as const).flatMap((month) => {
        const names = new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' });
        const nameOf = (index: number): string => names.format(Date.UTC(2000, index)).toLowerCase().replace('.', '');
        return Array.from({ length: 12 }, (_, index) => [nameOf(index), index + 1] as const);
      }),
    ),
  ));
}
