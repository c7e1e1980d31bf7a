const numberFormat = new Intl.NumberFormat();
const dateFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const dateTimeFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const formatNumber = (value: number) => numberFormat.format(value);
export const formatDateTime = (at: string) => dateTimeFormat.format(new Date(at));
export const formatCount = (count: number, noun: string) => `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A time in the viewer's zone. */
export function Time({ at, dateOnly = false }: { at: string; dateOnly?: boolean }) {
  return (
    <time dateTime={at} title={new Date(at).toString()} style={{ whiteSpace: 'nowrap' }}>
      {dateOnly ? dateFormat.format(new Date(at)) : formatDateTime(at)}
    </time>
  );
}
