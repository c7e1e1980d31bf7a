import { ApiError, type Call, type Link, type NewLink, type Shortlink, type WaypostClient } from '@waypost/client';
import { type Command, Option } from 'commander';
import { connect } from '../api/connect';
import { describeProblem, exitCodeOf, exitCodes, Failure, type ProblemSummary } from '../terminal/failure';
import { type InputLine, inputLines } from '../terminal/input-lines';
import { note, print, waitForDrain } from '../terminal/output';
import { printableJson } from '../terminal/printable';
import { examples, repeated } from '../terminal/usage';

type Options = Pick<NewLink, 'key' | 'title' | 'domain'> & { tag?: string[]; reuse?: boolean; json?: boolean };
type Shortened = Link | Shortlink;
type Result = { link?: Shortened; problem?: ProblemSummary };

// Even with the longest URLs, titles and tags, a request stays below the API's limit on the size of a body.
const linksPerCall = 200;

export function addShorten(program: Command): void {
  program
    .command('shorten')
    .description('make a short link for each URL, and print it')
    .argument('[urls...]', 'left out or "-", they are read from standard input, one on each line')
    .option('-k, --key <key>', 'the key, in place of a generated one; for one URL only')
    .option('--title <title>', 'the title')
    .option('-t, --tag <tag>', 'a tag; may be repeated', repeated)
    .option('-d, --domain <host>', 'the domain, in place of the default one')
    .addOption(
      new Option('--reuse', "give a URL's existing link if it has one, or ask the domain's provider").conflicts([
        'key',
        'title',
        'tag',
      ]),
    )
    .option('--json', 'print each link as one line of JSON')
    .addHelpText(
      'after',
      examples(
        'waypost shorten https://example.com/a/long/address',
        "waypost shorten 'https://example.com/?a=1&b=2' --key launch --tag news --tag 2030",
        'waypost shorten < urls.txt > short.txt',
      ),
    )
    .action(shorten);
}

async function shorten(urls: string[], options: Options, command: Command): Promise<void> {
  if (urls.length === 0 && process.stdin.isTTY) command.help({ error: true });
  const api = connect();
  const piped = urls.length === 0 || urls.join() === '-';
  let groups: AsyncIterable<InputLine[]> | InputLine[][] = piped
    ? inputLines(process.stdin)
    : [urls.map((text, index) => ({ number: index + 1, text }))];
  if (options.key !== undefined) groups = [await onlyLine(groups)];

  const [url] = urls;
  if (!piped && url !== undefined && urls.length === 1) return showLink(await createOne(api, url, options), options);

  const size = options.reuse ? 1 : linksPerCall;
  for await (const group of groups) {
    for (let start = 0; start < group.length; start += size) {
      const lines = group.slice(start, start + size);
      const readable = lines.filter((line) => line.error === undefined).map((line) => line.text);
      const results = await createAll(api, readable, options);
      for (const line of lines) {
        const result = (line.error === undefined && results.shift()) || unreadable(line);
        if (result.problem) showProblem(`${piped ? 'line' : 'URL'} ${line.number}`, line.text, result.problem, options);
        else if (result.link) showLink(result.link, options);
      }
      await waitForDrain();
    }
  }
}

async function onlyLine(groups: AsyncIterable<InputLine[]> | InputLine[][]): Promise<InputLine[]> {
  const lines: InputLine[] = [];
  for await (const group of groups) {
    if (lines.length + group.length > 1) throw new Failure('--key names one link, but there are several URLs');
    lines.push(...group);
  }
  return lines;
}

function createOne(api: WaypostClient, url: string, options: Options): Promise<Shortened> {
  const { reuse, domain } = options;
  return warnIfNotLive<Shortened>(
    reuse ? api.getOrCreateShortlink({ url, domain }) : api.createLink(fieldsOf(url, options)),
  );
}

/** The API has no bulk form of `--reuse`, so with that flag `urls` holds at most one. */
async function createAll(api: WaypostClient, urls: string[], options: Options): Promise<Result[]> {
  const [url] = urls;
  if (url === undefined) return [];
  if (!options.reuse) {
    const links = urls.map((url) => fieldsOf(url, options));
    return (await warnIfNotLive(api.createLinks({ links }))).results;
  }
  try {
    return [{ link: await createOne(api, url, options) }];
  } catch (error) {
    if (error instanceof ApiError && exitCodeOf(error.status) === exitCodes.failed) return [{ problem: error.problem }];
    throw error;
  }
}

function fieldsOf(url: string, { key, title, tag, domain }: Options): NewLink {
  return { url, key, title, tags: tag, domain };
}

async function warnIfNotLive<Data>(call: Call<Data>): Promise<Data> {
  const { data, status } = await call.withResponse();
  if (status === 202) note('waypost: Stored, but not live yet: the projector is behind');
  return data;
}

function unreadable({ error = 'got no answer' }: InputLine): Result {
  return { problem: { status: 422, code: 'invalid-url', detail: `url: ${error}` } };
}

function showLink(link: Shortened, { json }: Options): void {
  print(json ? printableJson(link) : link.shortUrl);
  for (const warning of link.warnings ?? []) note(`waypost: ${warning}`);
}

/** A refused URL still gets a line, so that each line of the output matches the same line of the input. */
function showProblem(place: string, url: string, problem: ProblemSummary, { json }: Options): void {
  const exitCode = exitCodeOf(problem.status);
  process.exitCode = exitCode === exitCodes.failed ? (process.exitCode ?? exitCodes.partly) : exitCode;
  print(json ? printableJson({ url, problem }) : '');
  note(`waypost: ${place}: ${describeProblem(problem)}`);
}
