import type { BodyOf, Outcome } from '@waypost/client';
import { type Command, InvalidArgumentError } from 'commander';
import { connect } from '../api/connect';
import { print, printJson, printTable } from '../terminal/output';
import { examples } from '../terminal/usage';

type Headers = Record<string, string>;

type Options = Pick<BodyOf<'testUrl'>, 'method' | 'country' | 'at'> & { header?: Headers; json?: boolean };

export function addExplain(program: Command): void {
  program
    .command('explain')
    .description('show what a visitor would get, and why; it counts as no click')
    .argument('<url>', 'a whole address, or a path on the default domain that begins with /')
    .option('-H, --header <header>', 'a header that the visitor sends, as "Name: value"; may be repeated', withHeader)
    .option('-X, --method <method>', 'in place of GET')
    .option('--country <code>', "the visitor's country, such as DE")
    .option('--at <time>', 'the time by which starts and expiries are judged, such as 2030-01-31T09:00:00Z')
    .option('--json', 'print the analysis as JSON')
    .addHelpText(
      'after',
      examples(
        'waypost explain /2019/04/hello-world/',
        "waypost explain https://go.example.com/app -H 'Accept-Language: de' --country AT",
      ),
    )
    .action(explain);
}

function withHeader(text: string, earlier: Headers = {}): Headers {
  const [, name, value = ''] = /^([\w-]+):(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('It must be written as "Name: value".');
  return { ...earlier, [name]: value.trim() };
}

async function explain(url: string, { header, method, country, at, json }: Options): Promise<void> {
  const test = { url, headers: header, method: method?.toUpperCase(), country, at };
  const analysis = await connect().testUrl(test);
  if (json) return printJson(analysis);

  const { outcome, chain, loop, steps, matches } = analysis;
  print(describeOutcome(outcome), ...chain.map((hop) => `then ${hop.url}: ${describeOutcome(hop)}`));
  if (loop) print('This is a loop: the visitor never arrives.');
  print('');
  printTable(
    ['step', 'what happens'],
    steps.map(({ stage, detail }) => [stage, detail]),
  );
  if (matches.length === 0) return;
  print('');
  printTable(
    ['matching rule', 'position', 'wins', 'pattern', 'captures'],
    matches.map(({ ruleId, position, winner, pattern, captures }) => {
      const taken = Object.entries(captures).map((pair) => pair.join('='));
      return [ruleId, position, winner ? 'yes' : 'no', pattern, taken.join(' ')];
    }),
  );
}

function describeOutcome({ kind, status, location, originUrl, otherwise }: Outcome): string {
  if (location !== null) return `${String(status)} to ${location}`;
  if (originUrl === undefined) return `${String(status)} ${kind}`;
  return `served from ${originUrl}${otherwise ? `, or where that gives 404: ${describeOutcome(otherwise)}` : ''}`;
}
