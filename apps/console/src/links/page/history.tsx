import { Text, Timeline } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { Event, Link } from '@waypost/client';
import { useState } from 'react';
import { api } from '../../api/client';
import { SecondaryButton } from '../../controls/buttons';
import { notifyError, notifySuccess } from '../../feedback/notify';
import { QueryResult } from '../../feedback/states';
import { Time } from '../../formatting/format';
import { Caption } from '../../formatting/text';
import { Panel } from '../../layout/panel';
import { useMe } from '../../session/session';
import { canChange } from '../link';
import { describeChanges } from './changes';

const step = 10;

export function History({ link }: { link: Link }) {
  const canRevert = canChange(useMe(), link) && link.state !== 'trashed';
  const [shown, setShown] = useState(step);
  const history = useQuery({ queryKey: ['link-history', link.id], queryFn: () => readHistory(link.id) });
  const revert = useMutation({
    mutationFn: (version: number) => api.revertLink(link.id, { version }, { ifMatch: link.version }),
    onSuccess: (_, version) => notifySuccess(`The settings of version ${version} are back`),
    onError: notifyError,
  });
  return (
    <Panel title="History">
      <QueryResult query={history}>
        {(changes) => (
          <>
            <Timeline bulletSize={12} lineWidth={2}>
              {changes.slice(0, shown).map(({ version, headline, lines, actor, at }, index) => (
                <Timeline.Item key={version} title={headline} className="user-text" fz="sm">
                  {lines.map(({ label, from, to }) => (
                    <Text key={label} size="sm" lineClamp={4}>
                      {label}:{' '}
                      {version > 1 && (
                        <>
                          <Text component="del" td="line-through" c="dimmed" inherit className="user-text">
                            {from}
                          </Text>{' '}
                          →{' '}
                        </>
                      )}
                      <bdi>{to}</bdi>
                    </Text>
                  ))}
                  <Caption>
                    Version {version} · <bdi>{actor}</bdi> · <Time at={at} />
                  </Caption>
                  {canRevert && index > 0 && lines.length > 0 && (
                    <SecondaryButton
                      size="compact-sm"
                      mt={4}
                      aria-label={`Revert to this: version ${version}`}
                      disabled={revert.isPending}
                      onClick={() => revert.mutate(version)}
                    >
                      Revert to this
                    </SecondaryButton>
                  )}
                </Timeline.Item>
              ))}
            </Timeline>
            {changes.length > shown && (
              <SecondaryButton size="xs" mt="md" onClick={() => setShown(shown + step)}>
                Show earlier changes
              </SecondaryButton>
            )}
          </>
        )}
      </QueryResult>
    </Panel>
  );
}

/** Newest first. The whole history is read, because each change is described against the ones before it. */
async function readHistory(id: string) {
  const events: Event[] = [];
  for await (const event of api.listLinkHistory(id, { limit: 1000 }).items()) events.push(event);
  return describeChanges(events).reverse();
}
