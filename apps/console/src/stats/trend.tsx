import '@mantine/charts/styles.css';
import { BarChart } from '@mantine/charts';
import { Group, Text } from '@mantine/core';
import type { LinkStats } from '@waypost/client';
import { EmptyState } from '../feedback/states';
import { formatNumber } from '../formatting/format';
import { Caption, Muted } from '../formatting/text';
import { Panel } from '../layout/panel';
import { type Interval, timeZone } from './range';

const formats: Record<Interval, Intl.DateTimeFormatOptions> = {
  hour: { weekday: 'short', hour: 'numeric', minute: '2-digit' },
  day: { month: 'short', day: 'numeric' },
  month: { month: 'short', year: 'numeric' },
};

export function Trend({ stats, interval }: { stats: LinkStats; interval: Interval }) {
  const format = new Intl.DateTimeFormat(undefined, formats[interval]);
  const totals = { Clicks: stats.clicks, Visitors: stats.visitors, Bots: stats.bots };
  return (
    <Panel title={`Clicks by ${interval}`} aside={<Caption>Times in {timeZone}</Caption>}>
      <Group gap={40} mb="md">
        {Object.entries(totals).map(([label, total]) => (
          <div key={label} role="group" aria-label={label}>
            <Muted>{label}</Muted>
            <Text fz={28} fw={650} lh={1.2}>
              {formatNumber(total)}
            </Text>
          </div>
        ))}
      </Group>
      {stats.clicks === 0 ? (
        <EmptyState title="No clicks in this range" />
      ) : (
        <BarChart
          h={220}
          data={stats.series.map(({ at, clicks }) => ({ at: format.format(new Date(at)), clicks }))}
          dataKey="at"
          series={[{ name: 'clicks', label: 'Clicks', color: 'indigo.5' }]}
          valueFormatter={formatNumber}
          textColor="dimmed"
          xAxisProps={{ minTickGap: 24 }}
          yAxisProps={{ allowDecimals: false, width: 'auto' }}
          barChartProps={{ title: `Clicks by ${interval}. The arrow keys step through them.` }}
        />
      )}
    </Panel>
  );
}
