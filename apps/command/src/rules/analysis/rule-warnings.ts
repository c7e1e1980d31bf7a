import type { Rule } from '@waypost/domain';
import { type CompiledRule, type Outcome, parseTarget, type RuleTable } from '@waypost/routing';
import { z } from 'zod';
import { samplesOf } from './samples';
import type { Simulator, Visitor } from './simulator';

export const warningSchema = z
  .object({
    code: z.enum(['shadowed', 'chain', 'loop', 'never-matches', 'broken']),
    detail: z.string(),
    ruleId: z.string().optional().describe('The rule that answers instead.'),
    linkId: z.string().optional().describe('The link that answers instead.'),
    chain: z.array(z.string()).optional().describe('An example: the URLs that a visitor is sent through.'),
  })
  .meta({ id: 'RuleWarning' });

export type Warning = z.output<typeof warningSchema>;

export const maxSamplesFollowed = 3;

/** Finds a rule's problems by trying sample requests. `origin` is where the rule's domain is served. */
export async function warningsOf(
  rule: Rule,
  origin: string,
  table: RuleTable,
  simulator: Simulator,
): Promise<Warning[]> {
  const compileError = table.compileErrors.get(rule.id);
  if (compileError !== undefined) return [{ code: 'broken', detail: `It is not in force. ${compileError}` }];
  const compiled = table.rule(rule.domain, rule.id);
  if (!compiled) return [];
  const site = await simulator.siteAt(new URL(origin));
  if (rule.settings.action.type === 'rewrite' && site.domain.origin === undefined) {
    return [{ code: 'broken', detail: 'Its domain has no origin, so visitors get 502.' }];
  }

  const visitor = defaultVisitor();
  const urls = sampleUrls(compiled, origin);
  const matching = urls.filter((sample) => matches(compiled, sample));
  if (urls[0] && matching.length === 0) {
    const detail = `It matches no request tried, such as ${urls[0].pathname}. Unless a regex begins with / or ^/, it sees the path without its outer slashes.`;
    return [{ code: 'never-matches', detail }];
  }
  const answered: [URL, Outcome][] = [];
  const shadowedBy: Pick<Warning, 'ruleId' | 'linkId'>[] = [];
  for (const url of matching) {
    let linkId: string | undefined;
    const tried = new Set<string | undefined>();
    const first = await simulator.visit(url, visitor, (step) => {
      linkId ??= step.linkId;
      tried.add(step.ruleId);
    });
    const outcome = (first.kind === 'origin' ? first.otherwise : undefined) ?? first;
    if (outcome.ruleId === rule.id) answered.push([url, outcome]);
    else if (!tried.has(rule.id)) shadowedBy.push({ ruleId: outcome.ruleId, linkId });
    if (answered.length >= maxSamplesFollowed) break;
  }

  const [shadower] = shadowedBy;
  if (answered.length > 0 || !shadower) return chainWarnings(answered, simulator, visitor);
  const by = shadower.ruleId === undefined ? 'A link' : 'An earlier rule';
  return [{ code: 'shadowed', detail: `${by} answers first, so this rule is never reached.`, ...shadower }];
}

export function defaultVisitor(): Visitor {
  return { method: 'GET', now: Date.now(), userAgent: '', acceptLanguage: '', address: '', country: undefined };
}

export function sampleUrls(rule: CompiledRule, origin: string): URL[] {
  return [...new Set(samplesOf(rule).map((sample) => new URL(origin + sample).href))].map((href) => new URL(href));
}

export function matches(rule: CompiledRule, url: URL): boolean {
  return rule.matches(parseTarget(url.pathname + url.search));
}

async function chainWarnings(answered: [URL, Outcome][], simulator: Simulator, visitor: Visitor): Promise<Warning[]> {
  let chained: Warning | undefined;
  for (const [url, outcome] of answered) {
    const { hops, loop } = await simulator.follow(url, outcome, visitor);
    const chain = [url.href, ...hops.map((hop) => hop.url)];
    if (loop) return [{ code: 'loop', detail: 'Visitors are redirected without end.', chain }];
    if (hops[0]?.outcome.kind === 'redirect') {
      const detail = 'Its target redirects again. It could point straight at the end of the chain.';
      chained ??= { code: 'chain', detail, chain };
    }
  }
  return chained ? [chained] : [];
}
