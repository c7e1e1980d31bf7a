import { Fieldset } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { Rule, VersionOptions } from '@waypost/client';
import { useState } from 'react';
import { useNavigate, useParams, useSearchParams } from 'react-router';
import { api } from '../api/client';
import { fieldError, problemOf } from '../api/errors';
import { notifySuccess } from '../feedback/notify';
import { QueryResult } from '../feedback/states';
import { formatCount, formatDateTime } from '../formatting/format';
import { useApiForm } from '../forms/api-form';
import { EditorLayout } from '../forms/editor-layout';
import { Screen } from '../layout/screen';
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
  const query = useQuery({ queryKey: ['rule', id], queryFn: () => api.getRule(id), gcTime: 0 });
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
  const form = useApiForm({ initialValues: initial, fields: ['pattern', 'action'], version: stored?.version, save });
  const draft = form.values;
  const { domain } = draft;
  const backTo = miss ? '/misses' : `/rules?${new URLSearchParams(domain ? { domain } : {}).toString()}`;
  const [submitted, setSubmitted] = useState<Draft>();

  // Until the draft has an action, a stand-in action lets the analyzer show what it matches and captures.
  const tested = { ...settingsOf(hasAction(draft) ? draft : { ...draft, type: 'gone' }), domain, id: stored?.id };
  const analyzer = useAnalyzer({
    domain,
    sample: miss ?? sampleUrlOf(draft),
    draft: draft.pattern ? tested : undefined,
  });

  async function save(values: Draft, precondition: VersionOptions): Promise<void> {
    setSubmitted(values);
    const body = settingsOf(values);
    const saved = await (stored ? api.updateRule(stored.id, body, precondition) : api.createRule({ ...body, domain }));
    if (miss && analyzer.query.data?.outcome.ruleId === 'draft-0' && analyzer.url === miss) {
      // The rule is saved even if the miss cannot be forgotten.
      await api.deleteMisses({ domain: saved.domain, path: miss }).catch(() => undefined);
    }
    notifySuccess('The rule is saved.');
    await navigate(backTo);
  }

  const errorOf = (field: string) =>
    (submitted === draft ? fieldErrorWithHint(form.error, field) : undefined) ??
    fieldErrorWithHint(analyzer.query.error, `drafts.0.${field}`);
  return (
    <EditorLayout
      form={form}
      action={canEdit && 'Save rule'}
      back={{ to: backTo, name: 'rules' }}
      preview={<Analyzer analyzer={analyzer} ownId={stored?.id ?? 'draft-0'} missingAction={!hasAction(draft)} />}
    >
      <Fieldset variant="unstyled" disabled={!canEdit}>
        <RuleFields form={form} errorOf={errorOf} isNew={!stored} />
      </Fieldset>
    </EditorLayout>
  );
}

function fieldErrorWithHint(error: unknown, field: string): string | undefined {
  const cause = fieldError(error, field);
  const hint = problemOf(error)?.hint;
  return cause && hint && !cause.includes(hint) ? `${cause} ${hint}` : cause;
}
