import { NativeSelect, TextInput } from '@mantine/core';
import { toOptions } from '../forms/options';
import { consoleLimits } from '../limits';
import { useUrlParams } from '../navigation/url-params';

export type Interval = 'hour' | 'day' | 'month';

export const timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone;

const ranges = {
  today: { label: 'Today', days: 1 },
  week: { label: 'Last 7 days', days: 7 },
  month: { label: 'Last 30 days', days: 30 },
  quarter: { label: 'Last 90 days', days: 90 },
  year: { label: 'Last 365 days', days: 365 },
  custom: { label: 'Choose days', days: 30 },
};

/** The range in the URL, as whole days in the viewer's time zone. */
export function useRange() {
  const params = useUrlParams();
  const name = params.oneOf('range', ranges) ?? 'month';
  const chosen = (end: string) => {
    const day = new Date(`${params.get(end) ?? ''}T00:00`);
    return name === 'custom' && !Number.isNaN(day.getTime()) ? day : undefined;
  };
  const to = midnight(chosen('to') ?? new Date(), 1);
  const from = chosen('from') ?? midnight(to, -ranges[name].days);
  const days = Math.round((to.getTime() - from.getTime()) / 86_400_000);
  const interval: Interval = days <= 2 ? 'hour' : days <= 180 ? 'day' : 'month';
  return {
    name,
    query: {
      from: from.toISOString(),
      to: to.toISOString(),
      interval,
      tz: timeZone,
      top: consoleLimits.breakdownValues,
    },
  };
}

function midnight(day: Date, daysLater: number): Date {
  return new Date(day.getFullYear(), day.getMonth(), day.getDate() + daysLater);
}

export function RangeSelect() {
  const params = useUrlParams();
  const { name } = useRange();
  return (
    <>
      <NativeSelect
        aria-label="Range"
        data={toOptions(ranges)}
        value={name}
        onChange={(event) => params.set({ range: event.currentTarget.value, from: '', to: '' })}
      />
      {name === 'custom' &&
        Object.entries({ from: 'First day', to: 'Last day' }).map(([end, label]) => (
          <TextInput
            key={end}
            type="date"
            aria-label={label}
            defaultValue={params.get(end)}
            onChange={(event) => params.set({ [end]: event.currentTarget.value }, true)}
          />
        ))}
    </>
  );
}
