import { Anchor } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api, ask, type Schemas } from '../api/client';
import { shortName } from '../links/link';
import { ScopeFilters } from '../links/scope-filters';
import { useAddress } from '../shared/address';
import { Panel } from '../shared/panel';
import { Screen } from '../shared/screen';
import { Loaded } from '../shared/states';
import { Bars, Breakdowns } from '../stats/breakdowns';
import { RangeChoice, useRange } from '../stats/range';
import { Trend } from '../stats/trend';

export default function Overview() {
  const address = useAddress();
  const query = { ...useRange().query, tag: address.get('tag'), domain: address.get('domain') };
  const stats = useQuery({
    queryKey: ['overview', query],
    queryFn: () => ask(api.GET('/v1/stats', { params: { query } })),
    refetchInterval: 30_000,
  });
  return (
    <Screen
      title="Overview"
      actions={
        <>
          <ScopeFilters />
          <RangeChoice />
        </>
      }
    >
      <Loaded query={stats}>
        {(data) => (
          <>
            <Trend stats={data} interval={query.interval} />
            {data.clicks > 0 && (
              <Panel title="Top links">
                <Bars rows={data.topLinks} label={topLinkLabel} />
              </Panel>
            )}
            <Breakdowns stats={data} />
          </>
        )}
      </Loaded>
    </Screen>
  );
}

function topLinkLabel({ value, shortUrl, title }: Schemas['Stats']['topLinks'][number]) {
  if (shortUrl === null) return value === 'other' ? 'All other links' : 'A purged link';
  return (
    <>
      <Anchor component={Link} to={`/links/${value}`} inherit fw={600} mr="xs">
        {shortName(shortUrl)}
      </Anchor>
      <bdi>{title}</bdi>
    </>
  );
}
