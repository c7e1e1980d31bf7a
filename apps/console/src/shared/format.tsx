const numbers = new Intl.NumberFormat();
const days = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const moments = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const formatNumber = (value: number) => numbers.format(value);
export const formatMoment = (at: string) => moments.format(new Date(at));
export const counted = (count: number, noun: string) => `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A time in the viewer's zone. */
export function Time({ at, dayOnly = false }: { at: string; dayOnly?: boolean }) {
  return (
    <time dateTime={at} title={new Date(at).toString()} style={{ whiteSpace: 'nowrap' }}>
      {dayOnly ? days.format(new Date(at)) : formatMoment(at)}
    </time>
  );
}
