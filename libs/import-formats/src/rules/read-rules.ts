import { setImmediate } from 'node:timers/promises';
import { defaultRuleSettings, limits, DomainError, ruleSettingsSchema } from '@waypost/domain';
import { lintRule, CompiledRule } from '@waypost/routing';
import type { ImportFormat } from '../options';
import { problem } from '../problems';
import type { Pass, Reading } from '../reading';
import type { ProblemRecord, RuleRecord } from '../records';
import { checkSize, UnreadableFile } from '../unreadable-file';

export type RuleEntry = RuleRecord | ProblemRecord;

const checkedAtOnce = 20;

export function unsupported(line: number, detail: string): ProblemRecord {
  return problem(line, 'unsupported-rule', detail);
}

export function overlong(line: number): ProblemRecord {
  return problem(line, 'invalid-row', `A pattern may have ${limits.pattern} characters, and a target ${limits.url}.`);
}

/** Files of rules are small enough to be held whole. */
export async function readRules(format: ImportFormat, size: number, pass: Pass<RuleEntry>): Promise<Reading> {
  checkSize('A file of rules', size, limits.importRuleFileBytes);
  const entries = await allOf(pass);
  async function* records(): AsyncGenerator<RuleEntry[]> {
    for (let start = 0; start < entries.length; start += checkedAtOnce) {
      yield entries
        .slice(start, start + checkedAtOnce)
        .map((entry) => (entry.kind === 'rule' ? checked(entry) : entry));
      await setImmediate();
    }
  }
  return { format, holds: 'rules', records };
}

export async function allOf<Item>(pass: Pass<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const items of pass()) {
    if (all.length + items.length > limits.importRuleLines) {
      const most = limits.importRuleLines.toLocaleString('en');
      throw new UnreadableFile('too-large', `A file of rules may have at most ${most} entries.`);
    }
    for (const item of items) all.push(item);
  }
  return all;
}

/** The rule, if the router can run it. */
function checked(rule: RuleRecord): RuleEntry {
  const settings = { ...defaultRuleSettings, ...rule.settings };
  const [issue] = ruleSettingsSchema.safeParse(settings).error?.issues ?? [];
  if (issue) return problem(rule.line, 'invalid-row', `${issue.path.slice(0, 1).join()}: ${issue.message}`);
  try {
    const compiled = new CompiledRule({ id: '', domain: '', rank: '', ...settings }, new Map());
    lintRule(settings, compiled.target ? compiled.captureNames : []);
    return rule;
  } catch (error) {
    if (error instanceof DomainError) return problem(rule.line, error.code, error.message);
    throw error;
  }
}
