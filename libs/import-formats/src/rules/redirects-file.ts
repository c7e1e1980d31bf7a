import { flatMapItems } from '../batches';
import { problem, quote } from '../problems';
import { type Line, linesOf, type TextSource } from '../text/text';
import { actionFor, literalTarget, noSuchStatus, splitSource } from './literals';
import { type RuleEntry, type RuleSource, unsupported } from './read-rules';

const address = /^(?:\/|[a-z][a-z\d+.-]*:(?!$))/i;
const parameter = /^[^/:=]+=/;

export function isRedirectsLine(line: string): boolean {
  const [from = '', ...rest] = line.split(/\s+/);
  const [to = '', status = '301'] = rest.filter((word) => !parameter.test(word));
  return /^(?:\/|https?:\/\/)/.test(from) && !/[,;|]$/.test(from) && address.test(to) && /^(?:\d{3}!?$|#)/.test(status);
}

export function redirectsFile(text: TextSource): RuleSource {
  return flatMapItems(() => linesOf(text), ruleOf);
}

function ruleOf({ line, text }: Line): RuleEntry {
  const all = text.split(/\s+/);
  const comment = all.findIndex((word) => word.startsWith('#'));
  const [from = '', ...words] = comment < 0 ? all : all.slice(0, comment);
  const toAt = words.findIndex((word) => !parameter.test(word));
  const [written, ...after] = toAt < 0 ? [] : words.slice(toAt);
  const stated = /^(\d{3})(!)?$/.exec(after[0] ?? '');
  const [extra] = after.slice(stated ? 1 : 0);
  if (written === undefined || /^\d{3}!?$/.test(written) || (extra && !parameter.test(extra))) {
    return problem(line, 'invalid-row', `${quote(text)} is not in the form: from [name=:value] to [status]`);
  }
  if (extra) return unsupported(line, `A rule cannot depend on a condition such as ${quote(extra)}.`);

  const { host, path, query } = splitSource(from);
  const pairs = { ...query, ...Object.fromEntries(new URLSearchParams(words.slice(0, toAt).join('&'))) };
  const to = literalTarget(address.test(written) || written.startsWith(':') ? written : `/${written}`, /^:/);
  const status = Number(stated?.[1] ?? 301);
  if (status === 200 && !/^[/:]/.test(to))
    return unsupported(line, "A rewrite cannot fetch from another host than the domain's origin.");
  const action = status === 200 ? ({ type: 'rewrite', to } as const) : actionFor(status, to);
  if (!action) return unsupported(line, noSuchStatus(status));

  const pattern = path.replace(/\$$/, '%24');
  const settings = { syntax: 'path' as const, pattern, action, ...(Object.keys(pairs).length > 0 && { query: pairs }) };
  return { kind: 'rule', line, ...(host && { host }), settings, ...(stated?.[2] && { forced: true }) };
}
