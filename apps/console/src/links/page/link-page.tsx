import { Alert, Badge, Button, Group, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconLinkOff } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { Link } from '@waypost/client';
import { useNavigate, useParams } from 'react-router';
import { api } from '../../api/client';
import { problemOf } from '../../api/errors';
import { SecondaryButton } from '../../controls/buttons';
import { EmptyState, QueryResult } from '../../feedback/states';
import { formatCount, Time } from '../../formatting/format';
import { Columns } from '../../layout/panel';
import { Screen } from '../../layout/screen';
import { useMe } from '../../session/session';
import { Breakdowns } from '../../stats/breakdowns';
import { RangeSelect, useRange } from '../../stats/range';
import { Trend } from '../../stats/trend';
import { purge, restore, trash } from '../actions';
import { EditLink } from '../form/edit-link';
import { canChange, describeCheck, displayUrl, linkQuery } from '../link';
import { ShareButtons } from '../share-buttons';
import { StateBadge } from '../state-badge';
import { History } from './history';
import { LiveClicks } from './live-clicks';

export default function LinkPage() {
  const { id = '' } = useParams();
  const link = useQuery(linkQuery(id));
  if (problemOf(link.error)?.status === 404) {
    return (
      <Screen title="Not found">
        <EmptyState title="There is no such link" icon={IconLinkOff}>
          It may have been purged.
        </EmptyState>
      </Screen>
    );
  }
  return <QueryResult query={link}>{(data) => <Details key={id} link={data} />}</QueryResult>;
}

function Details({ link }: { link: Link }) {
  const range = useRange();
  const stats = useQuery({
    queryKey: ['stats', link.id, range.query],
    queryFn: () => api.getLinkStats(link.id, range.query),
  });
  return (
    <Screen title={displayUrl(link.shortUrl)} description={<Summary link={link} />} actions={<Actions link={link} />}>
      {link.check?.broken && (
        <Alert color="red" title="A destination is broken" className="user-text">
          {describeCheck(link.check)}: {link.check.url}, checked <Time at={link.check.checkedAt} />
        </Alert>
      )}
      <Group gap="xs">
        <RangeSelect />
      </Group>
      <QueryResult query={stats}>
        {(data) => (
          <>
            <Trend stats={data} interval={range.query.interval} />
            <Breakdowns stats={data} />
          </>
        )}
      </QueryResult>
      <Columns>
        <LiveClicks linkId={link.id} />
        <History link={link} />
      </Columns>
    </Screen>
  );
}

function Summary({ link }: { link: Link }) {
  return (
    <Stack gap={4} className="user-text">
      {link.title && (
        <Text c="bright" lineClamp={2}>
          {link.title}
        </Text>
      )}
      <Text size="sm" lineClamp={3}>
        → {link.url}
      </Text>
      {link.aliases.length > 0 && <Text size="sm">Also at: {link.aliases.join(', ')}</Text>}
      {link.notes && (
        <Text size="sm" lineClamp={3}>
          {link.notes}
        </Text>
      )}
      <Group gap={6}>
        <StateBadge link={link} />
        {link.hasPassword && <Badge>Password</Badge>}
        {link.tags.map((tag) => (
          <Badge key={tag} variant="default">
            {tag}
          </Badge>
        ))}
        <span>
          <bdi>{link.author}</bdi> · <Time at={link.createdAt} dateOnly /> · {formatCount(link.clicks, 'click')} in all
        </span>
      </Group>
    </Stack>
  );
}

function Actions({ link }: { link: Link }) {
  const me = useMe();
  const navigate = useNavigate();
  const [editing, editor] = useDisclosure();
  if (link.state === 'trashed') {
    return (
      <>
        {canChange(me, link) && <Button onClick={() => void restore([link])}>Restore</Button>}
        {me.role === 'admin' && (
          <Button color="red" onClick={() => purge([link], () => void navigate('/links/trash'))}>
            Purge
          </Button>
        )}
      </>
    );
  }
  return (
    <>
      <ShareButtons link={link} />
      {canChange(me, link) && (
        <>
          <SecondaryButton onClick={editor.open}>Edit</SecondaryButton>
          <SecondaryButton onClick={() => void trash([link])}>Move to trash</SecondaryButton>
        </>
      )}
      {editing && <EditLink link={link} onClose={editor.close} />}
    </>
  );
}
