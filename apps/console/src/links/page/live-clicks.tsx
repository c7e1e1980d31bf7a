import { Badge, Group, Stack, Text } from '@mantine/core';
import { useDocumentVisibility } from '@mantine/hooks';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { Click } from '@waypost/client';
import { useEffect, useState } from 'react';
import { api } from '../../api/client';
import { EmptyState, QueryResult } from '../../feedback/states';
import { Time } from '../../formatting/format';
import { Caption } from '../../formatting/text';
import { Panel } from '../../layout/panel';
import { consoleLimits } from '../../limits';
import { countryName } from '../../stats/breakdowns';

const refreshMs = 2000;

export function LiveClicks({ linkId }: { linkId: string }) {
  const recent = useQuery({
    queryKey: ['clicks', linkId],
    queryFn: async () => (await api.listClicks({ linkId, limit: consoleLimits.latestClicks })).items,
  });
  const { clicks, live } = useStream(linkId);
  return (
    <Panel title="Latest clicks" aside={<Badge color={live ? 'teal' : 'gray'}>{live ? 'Live' : 'Connecting'}</Badge>}>
      <QueryResult query={recent}>
        {(stored) => {
          const latest = [...new Map([...clicks, ...stored].map((click) => [click.id, click])).values()]
            .sort((a, b) => b.at.localeCompare(a.at))
            .slice(0, consoleLimits.latestClicks);
          if (latest.length === 0) return <EmptyState title="No clicks yet">They show here as they happen.</EmptyState>;
          return (
            <Stack gap="xs">
              {latest.map((click) => (
                <Row key={click.id} click={click} />
              ))}
            </Stack>
          );
        }}
      </QueryResult>
    </Panel>
  );
}

function Row({ click: { referrer, country, browser, system, bot, at } }: { click: Click }) {
  return (
    <Group justify="space-between" align="flex-start" wrap="nowrap">
      <Stack gap={0} miw={0}>
        <Text size="sm" truncate>
          {referrer ?? 'direct'}
        </Text>
        <Caption truncate>
          {[bot && 'Bot', country && countryName(country), browser, system].filter(Boolean).join(' · ')}
        </Caption>
      </Stack>
      <Caption>
        <Time at={at} />
      </Caption>
    </Group>
  );
}

/** A hidden tab closes its stream, because a browser allows only six connections to a host. */
function useStream(linkId: string) {
  const queries = useQueryClient();
  const visible = useDocumentVisibility() === 'visible';
  const [clicks, setClicks] = useState<Click[]>([]);
  const [live, setLive] = useState(false);
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    if (!visible) return;
    const controller = new AbortController();
    let stale = false;
    let failed = false;
    const onOpen = () => {
      setLive(true);
      void queries.invalidateQueries({ queryKey: ['clicks', linkId] });
    };
    const follow = async () => {
      const options = { signal: controller.signal, retries: Infinity, onOpen, onError: () => setLive(false) };
      for await (const click of api.streamClicks({ linkId }, options)) {
        stale = true;
        setClicks((before) => [click, ...before].slice(0, consoleLimits.latestClicks));
      }
    };
    follow().catch(() => {
      if (controller.signal.aborted) return;
      failed = true;
      setLive(false);
    });
    const timer = setInterval(() => {
      // The client reconnects by itself, except after an error that it takes to be permanent, such as a 500.
      if (failed) setAttempt(attempt + 1);
      for (const name of stale ? ['stats', 'link'] : []) {
        void queries.invalidateQueries({ queryKey: [name, linkId] }, { cancelRefetch: false });
      }
      stale = false;
    }, refreshMs);
    return () => {
      controller.abort();
      clearInterval(timer);
    };
  }, [linkId, queries, visible, attempt]);
  return { clicks, live };
}
