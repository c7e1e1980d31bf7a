import type { Rule } from '@waypost/client';
import type { Command } from 'commander';
import { connect, pageSize } from '../api/connect';
import { printListing } from '../terminal/listing';
import { examples } from '../terminal/usage';

export function addRules(program: Command): void {
  program
    .command('rules')
    .description('list the rules in the order they are tried')
    .argument('[text...]', 'that must be in the pattern, the target or the notes')
    .option('-d, --domain <host>', 'only rules of this domain')
    .option('--json', 'print a JSON array')
    .addHelpText('after', examples('waypost rules', 'waypost rules /blog --domain example.com'))
    .action(listRules);
}

function listRules(words: string[], { domain, json }: { domain?: string; json?: boolean }): Promise<void> {
  const rules = connect().listRules({ domain, q: words.join(' ') || undefined, limit: pageSize });
  return printListing(rules.items(), {
    json,
    none: 'No rules.',
    columns: {
      id: (rule) => rule.id,
      domain: (rule) => rule.domain,
      position: (rule) => rule.position,
      syntax: (rule) => rule.syntax,
      pattern: ({ pattern, query }) => [pattern, ...Object.entries(query).map((pair) => pair.join('='))].join(' '),
      action: ({ action }) => describeAction(action),
      hits: (rule) => rule.hits,
      warnings: (rule) => (rule.disabled ? 'disabled' : rule.warnings.map(({ code }) => code).join(', ')),
    },
  });
}

function describeAction(action: Rule['action']): string {
  if (action.type === 'redirect') return `${String(action.status)} ${action.to}`;
  if (action.type === 'rewrite') return `rewrite ${action.to}`;
  return action.type === 'page' ? `page ${action.pageId}` : action.type;
}
