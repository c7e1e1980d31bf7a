import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { Api } from '../api';
import { Failure } from '../failure';
import { drained, note, write } from '../output';
import { printableLines } from '../printable';
import { fileSize, ProgressBar } from '../progress';
import { examples } from '../usage';
import { unlessCutShort, writeWholeFile } from '../whole-file';

interface Options {
  output?: string;
  format?: string;
  domain?: string;
  json?: boolean;
}

const formatsByName = { json: /\.json$/i, redirects: /_redirects$/i, nginx: /\.conf$/i, htaccess: /\.htaccess$/i };

// What was printed cannot be taken back, so it is spoilt: the quote is never closed.
const brokenEnd = '\n"INCOMPLETE: this export broke off. Do not use it.\n';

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
  const byName = Object.entries(formatsByName).find(([, name]) => name.test(basename(output)))?.[0];
  const format = json ? 'json' : (options.format ?? byName ?? 'csv');
  if (output === '') throw new Failure('--output must name a file');
  const api = new Api();
  // No bound on silence: it may be the reader of the output that keeps the connection waiting.
  const response = await api.open('GET', '/v1/exports', {
    query: { format, domain },
    ...(output === '-' && { silenceMs: 0 }),
  });

  const bar = new ProgressBar();
  let bytes = 0;
  async function* content(): AsyncGenerator<Buffer> {
    for await (const chunk of api.chunksOf(response)) {
      bytes += chunk.length;
      if (output !== '-') bar.show('Exporting', undefined, fileSize(bytes));
      yield chunk;
    }
  }
  try {
    if (output === '-')
      return await unlessCutShort(
        () => printAll(content()),
        () => write(brokenEnd),
      );
    await writeWholeFile(output, content());
    note(`Wrote ${output} (${format}, ${bytes} bytes).`);
  } finally {
    bar.end();
    response.destroy();
  }
}

/** Byte for byte, except on a terminal. */
async function printAll(content: AsyncIterable<Buffer>): Promise<void> {
  const decoder = new TextDecoder();
  for await (const chunk of content) {
    write(process.stdout.isTTY ? printableLines(decoder.decode(chunk, { stream: true }).replaceAll('\r', '')) : chunk);
    await drained();
  }
}
