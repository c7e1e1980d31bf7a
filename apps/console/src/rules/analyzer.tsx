import { Paper, SimpleGrid, Stack, Text, TextInput, Title } from '@mantine/core';
import type { RuleTest } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { useDebouncedQuery } from '../api/debounced-query';
import { useDomains } from '../api/domains';
import { fieldError } from '../api/errors';
import { ProblemAlert } from '../feedback/problem-alert';
import { Loading } from '../feedback/states';
import { Muted } from '../formatting/text';
import { CodeInput } from '../forms/inputs';
import { AnalysisResult } from './analysis';

interface AnalyzerOptions {
  domain: string | undefined;
  /** The URL to test until the user types one. */
  sample: string;
  draft?: NonNullable<RuleTest['drafts']>[number];
}

/** Asks the API what a visitor would get, after every pause in typing. */
export function useAnalyzer({ domain, sample, draft }: AnalyzerOptions) {
  const [typed, setTyped] = useState({ url: '', country: '', language: '', agent: '' });
  const host = useDomains().data?.find((one) => one.host === domain && !one.isDefault)?.host;
  const url = typed.url.trim() || sample;
  const path = /^(\/|https?:)/i.test(url) ? url : `/${url}`;
  const test: RuleTest = {
    url: host && path.startsWith('/') ? `https://${host}${path}` : path,
    method: 'GET',
    headers: { 'User-Agent': typed.agent || navigator.userAgent, 'Accept-Language': typed.language },
    country: typed.country.length === 2 ? typed.country : undefined,
    drafts: draft ? [draft] : [],
  };
  const query = useDebouncedQuery('analysis', test, 250, api.testUrl);
  return { typed, setTyped, sample, url, query, hasDraft: draft !== undefined };
}

interface Props {
  analyzer: ReturnType<typeof useAnalyzer>;
  /** The id under which the draft is reported. */
  ownId?: string;
  missingAction?: boolean;
}

export function Analyzer({ analyzer: { typed, setTyped, sample, query, hasDraft }, ownId, missingAction }: Props) {
  const input = (field: keyof typeof typed) => ({
    value: typed[field],
    onChange: ({ target }: { target: HTMLInputElement }) => setTyped({ ...typed, [field]: target.value }),
  });
  return (
    <Paper withBorder p="md" component="section" aria-label="Analyzer">
      <Stack>
        <Title order={2}>Analyzer</Title>
        <CodeInput
          label="URL or path to test"
          description={`Shows what a visitor would get${ownId ? ' with this rule as it stands' : ''}. Nothing is counted.`}
          placeholder={sample}
          {...input('url')}
          error={fieldError(query.error, 'url')}
        />
        <details>
          <Text component="summary" size="sm" fw={500} style={{ cursor: 'pointer' }}>
            As another visitor
          </Text>
          <SimpleGrid cols={2} mt="xs">
            <TextInput label="Country" placeholder="DE" maxLength={2} {...input('country')} />
            <TextInput label="Language" placeholder="de" {...input('language')} />
          </SimpleGrid>
          <TextInput mt="xs" label="User agent" placeholder="This browser's" {...input('agent')} />
        </details>
        <ProblemAlert error={query.error} except={['url', 'drafts.0.pattern', 'drafts.0.action']} />
        {fieldError(query.error, 'drafts') && <Muted>The rule can be tested once its error is fixed.</Muted>}
        {query.isPending && <Loading rows={2} />}
        {query.data && !query.error && (
          <AnalysisResult analysis={query.data} ownId={hasDraft ? ownId : undefined} missingAction={missingAction} />
        )}
      </Stack>
    </Paper>
  );
}
