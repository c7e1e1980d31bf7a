import type { BatchSource } from '../batches';
import { problem, quote } from '../problems';
import { normaliseHeading } from '../tables/row';
import { cellOf, isObject, type JsonPart } from '../text/json';
import { collectEntries, type RuleEntry, type RuleSource, unsupported } from './read-rules';
import { redirectionRule } from './redirection';

/** The redirects in the order in which the plugin tries them: by position, and then in the order of the file. */
export function redirectionJson(parts: BatchSource<JsonPart>): RuleSource {
  return async function* () {
    const all = await collectEntries(parts);
    const groups = all
      .flatMap(({ envelope, value }): unknown => (envelope ? objectOf(value).groups : []))
      .map(objectOf);
    const off = new Set(groups.filter(isOff).map(({ id }) => cellOf(id)));
    const position = ({ value }: JsonPart): number => Number(cellOf(objectOf(value).position)) || 0;
    const items = all.filter(({ envelope }) => !envelope).sort((a, b) => position(a) - position(b));
    yield items.map((item) => ruleOf(item, off));
  };
}

function ruleOf({ line, value }: JsonPart, groupsOff: Set<string>): RuleEntry {
  if (!isObject(value)) return problem(line, 'invalid-row', 'The item is not an object.');
  const condition = normaliseHeading(cellOf(value.match_type)) || 'url';
  if (condition !== 'url') return unsupported(line, `A rule cannot depend on a condition such as ${quote(condition)}.`);
  const flags = objectOf(objectOf(value.match_data).source);
  const title = cellOf(value.title);
  return redirectionRule(line, {
    source: cellOf(value.url).trim(),
    target: cellOf(isObject(value.action_data) ? value.action_data.url : value.action_data).trim(),
    regex: isTrue(value.regex) || isTrue(flags.flag_regex),
    code: cellOf(value.action_code),
    type: cellOf(value.action_type),
    more: {
      ...(title && { notes: title }),
      ...(isTrue(flags.flag_case) && { ignoreCase: true }),
      ...(flags.flag_query === 'ignore' && { forwardQuery: false }),
      ...((isOff(value) || groupsOff.has(cellOf(value.group_id))) && { disabled: true }),
    },
  });
}

function objectOf(value: unknown): Record<string, unknown> {
  return isObject(value) ? value : {};
}

function isTrue(value: unknown): boolean {
  return /^(?:true|1)$/i.test(cellOf(value));
}

function isOff({ enabled, status }: Record<string, unknown>): boolean {
  return status === 'disabled' || !isTrue(enabled ?? true);
}
