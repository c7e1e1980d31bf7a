import type { RuleRecord } from '../records';
import { apacheLiteral } from './apache-alias';
import type { Directive } from './apache-directives';
import { flagsOf } from './apache-rewrite';
import { matchIn } from './exported-condition';
import { actionFor, targetWithCaptures } from './literals';

const exportedSubject = '%{ENV:WAYPOST_PATH} %{ENV:WAYPOST_BARE} %{ENV:WAYPOST_URI}';
const maxConditionLength = 8192;
const forwardsBeforeFragment = 'RewriteCond %{QUERY_STRING} .';

/**
 * Waypost's own export puts a rule's pattern into a RewriteCond. This turns those pairs of lines back into rules, and
 * drops their helper lines. Whatever it does not recognise stays, to be converted or reported as usual.
 */
export function restoreExportedRules(directives: Directive[]): (Directive | RuleRecord)[] {
  const setupIndex = directives.findIndex(({ words }) => words[2]?.startsWith('[E=WAYPOST_URI:'));
  if (setupIndex < 0) return directives;
  const read: (Directive | RuleRecord)[] = [];
  let conditions: Directive[] = [];
  let forwards = false;
  for (const [index, one] of directives.entries()) {
    if (one.name === 'rewritecond') {
      conditions.push(one);
      continue;
    }
    const [first, ...others] = conditions;
    const isRule = one.name === 'rewriterule';
    // A target with a fragment is written twice: for requests with a query, and then for those without.
    const isQueryVariant = isRule && first?.text === forwardsBeforeFragment && /%\{QUERY_STRING\}#/.test(one.text);
    const isHelper =
      index === setupIndex || isQueryVariant || (index < setupIndex && first?.words[0] === '%{ENV:REDIRECT_STATUS}');
    const rule = forwards ? { ...one, words: one.words.map((word) => word.replace(/,QSD,L\]$/, ',QSA,L]')) } : one;
    const restored = isRule && first && others.length === 0 ? ruleOf(first, rule) : undefined;
    if (!isHelper) read.push(...(restored ? [restored] : [...conditions, rule]));
    [conditions, forwards] = [[], isQueryVariant];
  }
  return [...read, ...conditions];
}

function ruleOf({ words: [subject, regex = ''] }: Directive, { line, words }: Directive): RuleRecord | undefined {
  const [pattern, target = '', flagList] = words;
  const [, name, id] = /^\(\?:\^\|&\)\(\?:(p)\|page_id\)=(\d+)\(\?:&\|\$\)$/.exec(regex) ?? [];
  const byPostId = subject === '%{QUERY_STRING}' && pattern === '^$' && name && id;
  const match = byPostId
    ? { settings: { syntax: 'path' as const, pattern: '/', query: { [name]: id } }, captures: [] }
    : subject === exportedSubject && pattern === '^' && regex.length <= maxConditionLength && matchIn(regex);
  if (!match) return undefined;

  const flags = flagsOf(flagList);
  const to = targetWithCaptures(target, /(?<!\\)%\d/g, (group) => match.captures[group - 1], apacheLiteral);
  const action = actionFor(flags.has('g') ? 410 : Number(flags.get('r')), to);
  const settings = action && { ...match.settings, action, ...(flags.has('qsd') && { forwardQuery: false }) };
  return settings && { kind: 'rule', line, settings, forced: true };
}
