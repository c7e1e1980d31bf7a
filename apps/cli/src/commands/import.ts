import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError, type Import, type QueryOf, type WaypostClient } from '@waypost/client';
import type { Command } from 'commander';
import { connect, pageSize } from '../api/connect';
import { httpFetch } from '../api/http-fetch';
import { describeProblem, exitCodeOf, exitCodes, Failure, toFailure } from '../terminal/failure';
import { printJson } from '../terminal/output';
import { ProgressBar } from '../terminal/progress';
import { examples } from '../terminal/usage';
import { countsOf, printImport, withFlagNames } from './import-report';

type Query = QueryOf<'startImport'>;

const firstPollMs = 25;
const maxPollMs = 500;
/** An import outlives a restart of the apps, so the command keeps polling through an outage this long. */
const maxOutageMs = 60_000;

export function addImport(program: Command): void {
  program
    .command('import')
    .description('load links or rules from the file of another tool')
    .argument('<file>', '"-" reads standard input')
    .option('--dry-run', 'report what would happen, and change nothing')
    .option('-d, --domain <host>', 'load into this domain, whatever hosts the file names')
    .option('-f, --format <format>', 'such as csv, yourls or htaccess; by default it is found from the content')
    .option('--encoding <name>', 'of a file that has no byte-order mark, such as windows-1250')
    .option('--delimiter <name>', 'comma, semicolon, tab or pipe')
    .option('--date-order <order>', 'dmy, mdy or ymd: how to read 03/04/25')
    .option('--time-zone <zone>', 'of times that name none, such as Europe/Berlin')
    .option('--decimal-mark <mark>', 'point or comma: how to read 1.234 clicks')
    .option('--columns <mapping>', 'which column holds which field, such as url:Target,key:Slug')
    .option('--sheet <sheet>', 'of a workbook, by name or by number')
    .option('--base <folder>', 'that an .htaccess file or a shortener was served from, such as /blog/')
    .option('--json', 'print the report as JSON')
    .addHelpText(
      'after',
      examples(
        'waypost import bitly.csv --dry-run',
        'waypost import .htaccess --domain example.com',
        'gunzip < yourls.sql.gz | waypost import -',
      ),
    )
    .action(importFile);
}

async function importFile(path: string, { json, ...query }: Query & { json?: boolean }): Promise<void> {
  const api = connect();
  const bar = new ProgressBar();
  const report = await upload(api, path, query, bar)
    .then((id) => waitForImport(api, id, bar))
    .finally(() => bar.end());
  if (report.problemCount > report.problems.length) {
    report.problems = [];
    for await (const problem of api.listImportProblems(report.id, { limit: pageSize }).items()) {
      report.problems.push(problem);
    }
  }
  if (countsOf(report).problems > 0) process.exitCode = exitCodes.partly;
  if (json) printJson(report);
  else printImport(report);
  if (report.state === 'failed') throw new Failure(withFlagNames(report.error?.detail ?? 'The import failed'));
}

async function upload(api: WaypostClient, path: string, query: Query, bar: ProgressBar): Promise<string> {
  const { source, size } = await openInput(path);
  // With the size stated, a file that is too large is refused before it is sent.
  // A pipe has no size, and may be silent for any length of time.
  const options = size === undefined ? { fetch: httpFetch(0) } : { headers: { 'content-length': String(size) } };
  try {
    return (await api.startImport(ReadableStream.from(bar.track('Sending', source, size)), query, options)).id;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    throw new Failure(withFlagNames(describeProblem(error.problem)), exitCodeOf(error.status));
  } finally {
    source.destroy();
  }
}

async function openInput(path: string): Promise<{ source: Readable; size?: number }> {
  if (path === '-') return { source: process.stdin };
  const file = await open(path).catch((error: unknown) => {
    throw new Failure(`Cannot read ${path} (${String((error as NodeJS.ErrnoException).code)})`);
  });
  const stats = await file.stat();
  if (stats.isDirectory()) {
    await file.close();
    throw new Failure(`${path} is a folder, not a file`);
  }
  if (!stats.isFile() || stats.size === 0) return { source: file.createReadStream() };
  return { source: file.createReadStream({ end: stats.size - 1 }), size: stats.size };
}

async function waitForImport(api: WaypostClient, id: string, bar: ProgressBar): Promise<Import> {
  let answeredAt = performance.now();
  for (let delayMs = firstPollMs; ; delayMs = Math.min(delayMs * 2, maxPollMs)) {
    try {
      const report = await api.getImport(id);
      if (report.state !== 'running') return report;
      answeredAt = performance.now();
      bar.show('Importing', report.progress, `${report.created} new`);
    } catch (error) {
      const failure = toFailure(error);
      if (failure?.exitCode !== exitCodes.unavailable) throw error;
      if (performance.now() - answeredAt > maxOutageMs) {
        throw new Failure(`${failure.message}. The import ${id} goes on once Waypost is back`, failure.exitCode);
      }
      bar.show('Waiting for Waypost');
    }
    await sleep(delayMs);
  }
}
