import { Button, Fieldset, Group, Paper, SimpleGrid, Stack } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import type { Rule } from '@waypost/client';
import { useState } from 'react';
import { Link, useNavigate, useParams, useSearchParams } from 'react-router';
import { api } from '../api/client';
import { fieldError, problemOf } from '../api/errors';
import { notifySuccess } from '../feedback/notify';
import { QueryResult } from '../feedback/states';
import { formatCount, formatDateTime } from '../formatting/format';
import { SaveProblem, useSave } from '../forms/saving';
import { isEdited, UnsavedWarning } from '../forms/unsaved-warning';
import { Screen } from '../layout/screen';
import { forgetMiss } from '../misses/miss';
import { useHasRole } from '../session/session';
import { Analyzer, useAnalyzer } from './analyzer';
import { blankDraft, type Draft, draftOf, exactPattern, hasAction, sampleUrlOf, settingsOf } from './draft';
import { RuleFields } from './rule-fields';
import { RuleHistory } from './rule-history';

export function NewRule() {
  const [params] = useSearchParams();
  const [domain, miss] = [params.get('domain') ?? undefined, params.get('miss') ?? undefined];
  const pageId = params.get('page');
  return (
    <Screen title="New rule" description="Nothing changes for visitors until you save.">
      <Editor
        initial={{ ...blankDraft, domain, ...(miss && exactPattern(miss)), ...(pageId && { type: 'page', pageId }) }}
        miss={miss}
      />
    </Screen>
  );
}

export function StoredRule() {
  const { id = '' } = useParams();
  // The rule is not cached, because a stale copy would fill the form with old values.
  const query = useQuery({
    queryKey: ['rule', id],
    queryFn: () => api.getRule(id),
    gcTime: 0,
  });
  const [reverted, setReverted] = useState<Rule>();
  const { data } = query;
  const description =
    data &&
    `On ${data.domain} · ${formatCount(data.hits, 'hit')} · made by ${data.author}, ${formatDateTime(data.createdAt)}`;
  return (
    <Screen title={useHasRole('editor') ? 'Edit rule' : 'Rule'} description={description}>
      <QueryResult query={query}>
        {(fetched) => {
          const justReverted = reverted?.id === id ? reverted : undefined;
          const rule = justReverted && justReverted.version > fetched.version ? justReverted : fetched;
          return (
            <>
              <Editor key={`${id} ${justReverted?.version ?? ''}`} initial={draftOf(rule)} stored={rule} />
              <RuleHistory rule={rule} onReverted={setReverted} />
            </>
          );
        }}
      </QueryResult>
    </Screen>
  );
}

/** `miss` is the path that the rule is being made for. */
function Editor({ initial, stored, miss }: { initial: Draft; stored?: Rule; miss?: string }) {
  const canEdit = useHasRole('editor');
  const navigate = useNavigate();
  const form = useForm({ initialValues: initial });
  const draft = form.values;
  const { domain } = draft;
  const list = `/rules?${new URLSearchParams(domain ? { domain } : {}).toString()}`;
  const [submitted, setSubmitted] = useState<Draft>();

  // Until the draft has an action, a stand-in action lets the analyzer show what it matches and captures.
  const tested = { ...settingsOf(hasAction(draft) ? draft : { ...draft, type: 'gone' }), domain, id: stored?.id };
  const analyzer = useAnalyzer({
    domain,
    sample: miss ?? sampleUrlOf(draft),
    draft: draft.pattern ? tested : undefined,
  });

  const save = useSave(stored?.version, async (precondition) => {
    setSubmitted(draft);
    const body = settingsOf(draft);
    const saved = await (stored ? api.updateRule(stored.id, body, precondition) : api.createRule({ ...body, domain }));
    if (miss && analyzer.query.data?.outcome.ruleId === 'draft-0' && analyzer.url === miss) {
      // The rule is saved even if the miss cannot be forgotten.
      await forgetMiss({ domain: saved.domain, path: miss }).catch(() => undefined);
    }
    notifySuccess('The rule is saved.');
    await navigate(miss ? '/misses' : list);
  });

  const errorOf = (field: string) =>
    (submitted === draft ? fieldErrorWithHint(save.error, field) : undefined) ??
    fieldErrorWithHint(analyzer.query.error, `drafts.0.${field}`);
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }} style={{ alignItems: 'start' }}>
      <Paper withBorder p="md" component="form" onSubmit={save.submit}>
        <Stack>
          <Fieldset variant="unstyled" disabled={!canEdit}>
            <RuleFields form={form} errorOf={errorOf} isNew={!stored} />
          </Fieldset>
          <SaveProblem error={save.error} except={['pattern', 'action']} />
          <Group justify="flex-end">
            <Button variant="default" component={Link} to={miss ? '/misses' : list}>
              {canEdit ? 'Cancel' : 'Back to the rules'}
            </Button>
            {canEdit && (
              <Button type="submit" loading={save.isPending}>
                Save rule
              </Button>
            )}
          </Group>
        </Stack>
      </Paper>
      <UnsavedWarning when={isEdited(form) && !save.isPending} />
      <Analyzer analyzer={analyzer} ownId={stored?.id ?? 'draft-0'} missingAction={!hasAction(draft)} />
    </SimpleGrid>
  );
}

function fieldErrorWithHint(error: unknown, field: string): string | undefined {
  const cause = fieldError(error, field);
  const hint = problemOf(error)?.hint;
  return cause && hint && !cause.includes(hint) ? `${cause} ${hint}` : cause;
}
