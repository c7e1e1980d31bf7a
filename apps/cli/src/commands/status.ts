import type { SystemStatus } from '@waypost/client';
import type { Command } from 'commander';
import { connect } from '../api/connect';
import { exitCodes, Failure } from '../terminal/failure';
import { printFields, printJson } from '../terminal/output';
import type { Cell } from '../terminal/table';
import { examples } from '../terminal/usage';

export function addStatus(program: Command): void {
  program
    .command('status')
    .description('show which Waypost answers, as whom, and how far behind its projections are')
    .option('--json', 'print the status as JSON')
    .addHelpText('after', examples('waypost status', 'waypost status --json | jq .system.clicks.waiting'))
    .action(showStatus);
}

async function showStatus({ json }: { json?: boolean }): Promise<void> {
  const api = connect();
  const me = await api.getMe();
  const system = me.role === 'admin' && me.domains === null ? await api.getSystemStatus() : null;
  if (json) printJson({ url: api.baseUrl, me, system });
  else {
    const key = `${me.name} (${me.role}${me.domains ? ` on ${me.domains.join(', ')}` : ''})`;
    printFields({ API: api.baseUrl, key, ...(system && describe(system)) });
  }
  if (system?.routes.position === null) {
    throw new Failure('Visitors get 503 until the projector has filled Redis', exitCodes.unavailable);
  }
}

function describe({ position, linkList, routes, readers, clicks }: SystemStatus): Record<string, Cell> {
  const lag = (reached: number): string => (reached >= position ? 'up to date' : `behind by ${position - reached}`);
  return {
    events: position,
    routes: routes.position === null ? 'not filled' : lag(routes.position),
    rebuild: routes.rebuildPosition === null ? undefined : lag(routes.rebuildPosition),
    'link list': lag(linkList.position),
    ...Object.fromEntries(readers.map((reader) => [reader.name, lag(reader.position)])),
    clicks: `${clicks.waiting} waiting, ${clicks.dropped} dropped`,
  };
}
