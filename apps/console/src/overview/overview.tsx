import { Anchor } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { Stats } from '@waypost/client';
import { Link } from 'react-router';
import { api } from '../api/client';
import { QueryResult } from '../feedback/states';
import { Panel } from '../layout/panel';
import { Screen } from '../layout/screen';
import { displayUrl } from '../links/link';
import { ScopeFilters } from '../links/scope-filters';
import { useUrlParams } from '../navigation/url-params';
import { Bars, Breakdowns } from '../stats/breakdowns';
import { RangeSelect, useRange } from '../stats/range';
import { Trend } from '../stats/trend';

export default function Overview() {
  const params = useUrlParams();
  const query = { ...useRange().query, tag: params.get('tag'), domain: params.get('domain') };
  const stats = useQuery({
    queryKey: ['overview', query],
    queryFn: () => api.getStats(query),
    refetchInterval: 30_000,
  });
  return (
    <Screen
      title="Overview"
      actions={
        <>
          <ScopeFilters />
          <RangeSelect />
        </>
      }
    >
      <QueryResult query={stats}>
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
      </QueryResult>
    </Screen>
  );
}

function topLinkLabel({ value, shortUrl, title }: Stats['topLinks'][number]) {
  if (shortUrl === null) return value === 'other' ? 'All other links' : 'A purged link';
  return (
    <>
      <Anchor component={Link} to={`/links/${value}`} inherit fw={600} mr="xs">
        {displayUrl(shortUrl)}
      </Anchor>
      <bdi>{title}</bdi>
    </>
  );
}
