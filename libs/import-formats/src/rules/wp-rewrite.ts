import { limits } from '@waypost/domain';
import { problem } from '../problems';
import { mapBatches, type BatchSource } from '../batches';
import { cellOf, isObject, type JsonPart } from '../text/json';
import { parseRegex } from './foreign-regex';
import { targetWithCaptures } from './literals';
import { tooLongProblem, type RuleEntry } from './read-rules';

/** The syntax "regex" is WordPress's own, so the pattern stays as it is. */
export function wpRewriteRule(line: number, { match, query }: Record<string, string | undefined>): RuleEntry {
  if (!match || !query) return problem(line, 'invalid-row', 'A rewrite rule needs both match and query.');
  if (match.length > limits.pattern || query.length > limits.url) return tooLongProblem(line);
  const { groups } = parseRegex(match);
  // WordPress's own rules name groups that their patterns lack, and get the empty string for them.
  const target = targetWithCaptures(query, /\$matches\[\d+\]|\$\d/g, (number) =>
    number <= groups ? number : undefined,
  );
  const to = /^(?:\/|https?:)/.test(target) ? target : `/${target}`;
  return { kind: 'rule', line, settings: { syntax: 'regex', pattern: match, action: { type: 'rewrite', to } } };
}

export function wpRewriteJson(parts: BatchSource<JsonPart>): BatchSource<RuleEntry> {
  return mapBatches(parts, (batch) =>
    batch
      .filter(({ envelope }) => !envelope)
      .map(({ line, value }) =>
        wpRewriteRule(line, isObject(value) ? { match: cellOf(value.match), query: cellOf(value.query) } : {}),
      ),
  );
}
