import fc from 'fast-check';
import { seed } from '../../../../test/support/arbitraries';
import { Calendar, type Interval, isTimeZone } from './calendar';

const starts = (zone: string, interval: Interval, from: string, to: string) => [
  ...new Calendar(zone).starts(interval, Date.parse(from), Date.parse(to)),
];
const hoursBetween = (times: number[]) => times.slice(1).map((time, index) => (time - times[index]!) / 3_600_000);

it.each<[string, Interval, string, string, string, number[]]>([
  ['Asia/Kathmandu', 'hour', '2025-01-01T00:00Z', '2025-01-01T01:00Z', '2024-12-31T23:15Z', [1]],
  ['Europe/Berlin', 'day', '2025-03-29T12:00Z', '2025-03-31T12:00Z', '2025-03-28T23:00Z', [24, 23]],
  ['Europe/Berlin', 'day', '2025-10-26T12:00Z', '2025-10-27T12:00Z', '2025-10-25T22:00Z', [25]],
  ['Europe/Berlin', 'hour', '2025-10-26T00:00Z', '2025-10-26T03:00Z', '2025-10-26T00:00Z', [1, 1]],
  ['Australia/Lord_Howe', 'day', '2025-10-05T00:00Z', '2025-10-06T00:00Z', '2025-10-04T13:30Z', [23.5]],
  ['Australia/Lord_Howe', 'hour', '2025-10-04T15:00Z', '2025-10-04T17:30Z', '2025-10-04T14:30Z', [1, 0.5, 1]],
  ['America/Havana', 'day', '2025-03-09T12:00Z', '2025-03-10T12:00Z', '2025-03-09T05:00Z', [23]],
  ['America/Havana', 'day', '2025-11-02T12:00Z', '2025-11-03T12:00Z', '2025-11-02T04:00Z', [25]],
  ['Pacific/Apia', 'day', '2011-12-29T12:00Z', '2011-12-31T12:00Z', '2011-12-29T10:00Z', [24, 24]],
  ['America/St_Johns', 'month', '2024-02-10T00:00Z', '2024-04-02T00:00Z', '2024-02-01T03:30Z', [696, 743]],
])('in %s, finds each %s from %s to %s', (zone, interval, from, to, first, lengths) => {
  const found = starts(zone, interval, from, to);
  expect([found[0], hoursBetween(found)]).toEqual([Date.parse(first), lengths]);
});

it('begins a day wherever the date changes, in any zone', () => {
  const times = fc.integer({ min: Date.UTC(2015, 0), max: Date.UTC(2035, 0) });
  fc.assert(
    fc.property(fc.constantFrom(...Intl.supportedValuesOf('timeZone')), times, (timeZone, from) => {
      const date = new Intl.DateTimeFormat('sv', { timeZone });
      const days = [...new Calendar(timeZone).starts('day', from, from + 200 * 86_400_000)];
      expect(date.format(days[0])).toBe(date.format(from));
      expect(days.slice(1).map((day) => date.format(day - 1))).toEqual(
        days.slice(0, -1).map((day) => date.format(day)),
      );
    }),
    { seed },
  );
});

it.each(['Mars/Olympus', '+05:30', '', 'UTC\0'])('refuses %j as a time zone', (name) => {
  expect(isTimeZone(name)).toBe(false);
});
