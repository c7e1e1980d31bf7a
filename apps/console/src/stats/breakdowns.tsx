import { Group, NativeSelect, SimpleGrid, Stack, Text } from '@mantine/core';
import type { LinkStats } from '@waypost/client';
import { type ReactNode, useState } from 'react';
import { formatNumber } from '../formatting/format';
import { Strong } from '../formatting/text';
import { toOptions } from '../forms/options';
import { Panel } from '../layout/panel';

type Dimension = Exclude<keyof LinkStats, 'from' | 'to' | 'clicks' | 'visitors' | 'bots' | 'series'>;

const groups: Record<string, Partial<Record<Dimension, string>>> = {
  Sources: {
    referrers: 'Referrers',
    utmSources: 'UTM sources',
    utmMediums: 'UTM mediums',
    utmCampaigns: 'UTM campaigns',
    utmTerms: 'UTM terms',
    utmContents: 'UTM contents',
  },
  Places: { countries: 'Countries', destinations: 'Destinations' },
  Technology: { devices: 'Devices', browsers: 'Browsers', systems: 'Systems' },
};

const regions = new Intl.DisplayNames(undefined, { type: 'region' });

export function countryName(code: string): string {
  return /^[A-Z]{2}$/.test(code) ? (regions.of(code) ?? code) : code;
}

export function Breakdowns({ stats }: { stats: LinkStats }) {
  if (stats.clicks === 0) return null;
  return (
    <SimpleGrid cols={{ base: 1, lg: 3 }}>
      {Object.entries(groups).map(([title, labels]) => (
        <Breakdown key={title} title={title} labels={labels} stats={stats} />
      ))}
    </SimpleGrid>
  );
}

function Breakdown({ title, labels, stats }: { title: string; labels: Record<string, string>; stats: LinkStats }) {
  const [dimension, setDimension] = useState(Object.keys(labels)[0] as Dimension);
  const choice = (
    <NativeSelect
      size="xs"
      aria-label={`${title} by`}
      data={toOptions(labels)}
      value={dimension}
      onChange={(event) => setDimension(event.currentTarget.value as Dimension)}
    />
  );
  return (
    <Panel title={title} aside={choice}>
      <Bars rows={stats[dimension]} label={({ value }) => (dimension === 'countries' ? countryName(value) : value)} />
    </Panel>
  );
}

export function Bars<Row extends { clicks: number }>({ rows, label }: { rows: Row[]; label: (row: Row) => ReactNode }) {
  const maxClicks = Math.max(1, ...rows.map(({ clicks }) => clicks));
  const bar = 'color-mix(in srgb, var(--mantine-color-indigo-5) 14%, transparent)';
  return (
    <Stack gap={4} role="list">
      {rows.map((row, index) => (
        <Group
          key={index}
          role="listitem"
          justify="space-between"
          wrap="nowrap"
          px="xs"
          py={5}
          bdrs="sm"
          style={{ background: `linear-gradient(to right, ${bar} ${(100 * row.clicks) / maxClicks}%, transparent 0)` }}
        >
          <Text size="sm" truncate>
            {label(row)}
          </Text>
          <Strong>{formatNumber(row.clicks)}</Strong>
        </Group>
      ))}
    </Stack>
  );
}
