import { Alert, Anchor, Badge, Code, Group, List, Paper, Stack, Table, Text, Title } from '@mantine/core';
import type { Analysis, Outcome } from '@waypost/client';
import { Link } from 'react-router';
import { Muted, Strong } from '../formatting/text';

const kinds: Partial<Record<string, string>> = {
  page: 'A page is served',
  password: "The link's password is asked for",
  'not-found': 'Not found',
  gone: 'Gone',
  robots: "Waypost's robots.txt",
  favicon: 'No icon',
  'bad-gateway': 'The origin cannot be reached',
};

interface Props {
  analysis: Analysis;
  ownId?: string;
  missingAction?: boolean;
}

export function AnalysisResult({ analysis, ownId, missingAction }: Props) {
  const { outcome, matches, steps, chain, loop } = analysis;
  const own = matches.find(({ ruleId }) => ruleId === ownId);
  const undecided = missingAction && own?.winner;
  return (
    <Stack className="user-text">
      <Stack gap="xs" role="status">
        {ownId && <DraftResult own={own} />}
        {undecided ? <Muted>Finish the action to see what the visitor gets.</Muted> : <OutcomeLine outcome={outcome} />}
        {outcome.otherwise && <OutcomeLine prefix="If the origin has no such page:" outcome={outcome.otherwise} />}
        {chain.map((hop, index) => (
          <OutcomeLine key={index} prefix="Then" outcome={hop} />
        ))}
        {loop && <Alert color="red">This is a loop: the visitor is redirected without end.</Alert>}
      </Stack>
      {matches.length > 0 && <Title order={3}>Matching rules, in the order tried</Title>}
      {matches.map((match) => (
        <Match key={match.ruleId} match={match} isOwn={match === own} />
      ))}
      {!undecided && (
        <div>
          <Title order={3} mb={4}>
            How it got there
          </Title>
          <List type="ordered" size="sm" c="dimmed">
            {steps.map(({ detail }, index) => (
              <List.Item key={index}>{detail}</List.Item>
            ))}
          </List>
        </div>
      )}
    </Stack>
  );
}

function DraftResult({ own }: { own?: { winner: boolean } }) {
  const [color, message] = own
    ? own.winner
      ? ['teal', 'This rule wins.']
      : ['yellow', 'This rule matches, but does not answer.']
    : ['gray', 'This rule does not match.'];
  return (
    <Strong p="xs" bdrs="md" bg={`var(--mantine-color-${color}-light)`}>
      {message}
    </Strong>
  );
}

function OutcomeLine({ prefix, outcome }: { prefix?: string; outcome: Outcome }) {
  const { status, location, originUrl, kind, linkId } = outcome;
  const address = location ?? originUrl;
  return (
    <Text component="div" size="sm">
      {prefix && `${prefix} `}
      <Badge color={status === null ? 'gray' : status < 400 ? 'indigo' : 'red'} size="lg" radius="sm" mr={6}>
        {status ?? 'Origin'}
      </Badge>
      {address ? <Code fz="sm">{address}</Code> : (kinds[kind] ?? kind)}{' '}
      {linkId && (
        <Anchor component={Link} to={`/links/${linkId}`} target="_blank" inherit underline="always">
          by a link
        </Anchor>
      )}
    </Text>
  );
}

function Match({ match, isOwn }: { match: Analysis['matches'][number]; isOwn: boolean }) {
  const captures = Object.entries(match.captures);
  return (
    <Paper withBorder p="xs">
      <Group gap={6}>
        {isOwn ? (
          <Strong ff="monospace">{match.pattern}</Strong>
        ) : (
          // In a new tab, so that a draft is not lost.
          <Anchor component={Link} to={`/rules/${match.ruleId}`} size="sm" fw={600} target="_blank" ff="monospace">
            {match.pattern}
          </Anchor>
        )}
        {isOwn && <Badge color="gray">This rule</Badge>}
        {match.winner && <Badge color="teal">Wins</Badge>}
      </Group>
      {captures.length > 0 && (
        <Table
          aria-label="Captures"
          withRowBorders={false}
          verticalSpacing={2}
          horizontalSpacing={0}
          mt={4}
          ff="monospace"
        >
          <Table.Tbody>
            {captures.map(([name, value]) => (
              <Table.Tr key={name}>
                <Table.Th scope="row" w="30%" fw={400} c="dimmed">
                  {/^\d+$/.test(name) ? `$${name}` : name}
                </Table.Th>
                <Table.Td c={value ? undefined : 'dimmed'}>{value || '(empty)'}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
    </Paper>
  );
}
