import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { QueryOf } from '@waypost/client';
import { type Command, Option } from 'commander';
import { connect } from '../api/connect';
import { httpFetch } from '../api/http-fetch';
import { withCleanupOnFailure, writeFileAtomically } from '../files/atomic-write';
import { Failure } from '../terminal/failure';
import { note, waitForDrain, write } from '../terminal/output';
import { printableLines } from '../terminal/printable';
import { ProgressBar } from '../terminal/progress';
import { examples } from '../terminal/usage';

type Options = Partial<QueryOf<'exportLinks'>> & { output?: string; json?: boolean };

const formatsByName: [Options['format'], RegExp][] = [
  ['json', /\.json$/i],
  ['redirects', /_redirects$/i],
  ['nginx', /\.conf$/i],
  ['htaccess', /\.htaccess$/i],
];

export function addExport(program: Command): void {
  program
    .command('export')
    .description('write out the links, or the links and rules')
    .option('-o, --output <file>', 'in place of standard output; it is replaced only by a whole export')
    .option('-f, --format <format>', "csv, json, redirects, nginx or htaccess; by default, by the file's name, or csv")
    .option('-d, --domain <host>', 'only this domain')
    .addOption(new Option('--json', 'the same as --format json').conflicts('format'))
    .addHelpText(
      'after',
      examples(
        'waypost export -o links.csv',
        'waypost export -o public/_redirects --domain example.com',
        'waypost export --json | gzip > links.json.gz',
      ),
    )
    .action(exportFile);
}

async function exportFile({ output = '-', domain, json, ...options }: Options): Promise<void> {
  const byName = formatsByName.find(([, name]) => name.test(basename(output)))?.[0];
  const format = json ? 'json' : (options.format ?? byName ?? 'csv');
  if (output === '') throw new Failure('--output must name a file');
  const download = new AbortController();
  // Standard output gets no idle timeout, because a slow reader can keep the connection waiting.
  const fetch = output === '-' ? httpFetch(0) : undefined;
  const body = await connect().exportLinks({ format, domain }, { fetch, signal: download.signal });

  const bar = new ProgressBar();
  try {
    if (output === '-') return await withCleanupOnFailure(() => printAll(body), markIncomplete);
    await writeFileAtomically(output, bar.track('Exporting', body));
    note(`Wrote ${output} (${format}, ${statSync(output).size} bytes).`);
  } finally {
    bar.end();
    download.abort();
  }
}

/** Printed output cannot be taken back, so it ends with an unclosed quote, which no parser accepts. */
function markIncomplete(): void {
  write('\n"INCOMPLETE: this export broke off. Do not use it.\n');
}

/** Prints the bytes unchanged, except that a terminal gets no control characters. */
async function printAll(content: AsyncIterable<Uint8Array>): Promise<void> {
  const decoder = new TextDecoder();
  for await (const chunk of content) {
    write(process.stdout.isTTY ? printableLines(decoder.decode(chunk, { stream: true }).replaceAll('\r', '')) : chunk);
    await waitForDrain();
  }
}
