import { limits } from '@waypost/domain';
import { type BatchSource, flatMapItems } from '../batches';
import { problem } from '../problems';
import { cellOf, isObject, type JsonPart } from '../text/json';
import { parseRegex } from './foreign-regex';
import { targetWithCaptures } from './literals';
import { type RuleEntry, type RuleSource, tooLongProblem } from './read-rules';

/** The syntax "regex" is WordPress's own, so the pattern stays as it is. */
export function wpRewriteRule(line: number, { match, query }: Record<string, string | undefined>): RuleEntry {
  if (!match || !query) return problem(line, 'invalid-row', 'A rewrite rule needs both match and query.');
  if (match.length > limits.pattern || query.length > limits.url) return tooLongProblem(line);
  const { groups } = parseRegex(match);
  // WordPress's own rules name groups that their patterns lack, and get the empty string for them.
  const target = targetWithCaptures(query, /\$matches\[\d+\]|\$\d/g, (group) => (group <= groups ? group : undefined));
  const to = /^(?:\/|https?:)/.test(target) ? target : `/${target}`;
  return { kind: 'rule', line, settings: { syntax: 'regex', pattern: match, action: { type: 'rewrite', to } } };
}

export function wpRewriteJson(parts: BatchSource<JsonPart>): RuleSource {
  return flatMapItems(parts, ({ line, value, envelope }) => {
    if (envelope) return [];
    return wpRewriteRule(line, isObject(value) ? { match: cellOf(value.match), query: cellOf(value.query) } : {});
  });
}
