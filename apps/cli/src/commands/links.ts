import type { Link, QueryOf } from '@waypost/client';
import { type Command, Option } from 'commander';
import { connect, pageSize } from '../api/connect';
import { printListing } from '../terminal/listing';
import { note } from '../terminal/output';
import { count, examples, repeated } from '../terminal/usage';

type Options = QueryOf<'listLinks'> & { limit: number; all?: boolean; json?: boolean };

export function addLinks(program: Command): void {
  program
    .command('links')
    .description('list and search the links')
    .argument('[words...]', 'that must all be in the keys, URL, title, notes or tags')
    .option('-t, --tag <tag>', 'only links with this tag; may be repeated', repeated)
    .option('-d, --domain <host>', 'only links on this domain')
    .option('--state <state>', 'active, scheduled, expired, used-up, disabled, trashed or all')
    .option('--broken', 'only links that the link check has flagged')
    .option('--sort <order>', 'newest (the default), oldest, clicks or fewest-clicks')
    .option('-n, --limit <count>', 'how many', count, 50)
    .addOption(new Option('--all', 'however many there are').conflicts('limit'))
    .option('--json', 'print a JSON array')
    .addHelpText(
      'after',
      examples(
        'waypost links spring sale',
        'waypost links --tag news --sort clicks --limit 10',
        "waypost links --all --json | jq -r '.[].shortUrl'",
      ),
    )
    .action(listLinks);
}

async function listLinks(words: string[], { limit, all, json, ...filter }: Options): Promise<void> {
  const max = all ? Infinity : limit;
  // One link beyond the limit shows whether there are more.
  const query = { ...filter, q: words.join(' ') || undefined, limit: Math.min(max + 1, pageSize) };
  const links = connect().listLinks(query).items();
  let seen = 0;
  async function* upToLimit(): AsyncGenerator<Link> {
    for await (const link of links) {
      if (++seen > max) return;
      yield link;
    }
  }
  await printListing(upToLimit(), {
    json,
    none: 'No links.',
    columns: {
      'short link': (link) => link.shortUrl,
      clicks: (link) => link.clicks,
      state: (link) => link.state,
      created: (link) => link.createdAt.slice(0, 10),
      destination: (link) => link.url,
      title: (link) => link.title,
    },
  });
  if (seen > max) note(`There are more than these ${max}: use --limit or --all.`);
}
