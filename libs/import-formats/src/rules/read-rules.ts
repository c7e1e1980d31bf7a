import { yieldIfDue } from '@waypost/concurrency';
import { defaultRuleSettings, DomainError, limits, ruleSettingsSchema } from '@waypost/domain';
import { CompiledRule, lintRule } from '@waypost/routing';
import type { BatchSource } from '../batches';
import type { ImportFormat } from '../options';
import { problem } from '../problems';
import type { ParsedFile, ProblemRecord, RuleRecord } from '../records';
import { checkSize, UnreadableFile } from '../unreadable-file';

export type RuleEntry = RuleRecord | ProblemRecord;
export type RuleSource = BatchSource<RuleEntry>;

const batchSize = 20;

export function unsupported(line: number, detail: string): ProblemRecord {
  return problem(line, 'unsupported-rule', detail);
}

export function tooLongProblem(line: number): ProblemRecord {
  return problem(line, 'invalid-row', `A pattern may have ${limits.pattern} characters, and a target ${limits.url}.`);
}

/** Files of rules are small enough to be held in memory. */
export async function readRules(format: ImportFormat, size: number, source: RuleSource): Promise<ParsedFile> {
  checkSize('A file of rules', size, limits.importRuleFileBytes);
  const entries = await collectEntries(source);
  async function* records(): AsyncGenerator<RuleEntry[]> {
    for (let start = 0; start < entries.length; start += batchSize) {
      yield entries.slice(start, start + batchSize).map((entry) => (entry.kind === 'rule' ? validated(entry) : entry));
      await yieldIfDue();
    }
  }
  return { format, holds: 'rules', records };
}

export async function collectEntries<Item>(source: BatchSource<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const items of source()) {
    if (all.length + items.length > limits.importRuleLines) {
      const max = limits.importRuleLines.toLocaleString('en');
      throw new UnreadableFile('too-large', `A file of rules may have at most ${max} entries.`);
    }
    for (const item of items) all.push(item);
  }
  return all;
}

/** Returns the rule if the router can run it, and otherwise the problem. */
function validated(rule: RuleRecord): RuleEntry {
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
