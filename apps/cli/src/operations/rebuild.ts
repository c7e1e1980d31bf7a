import type { WaypostClient } from '@waypost/client';
import { connect } from '../api/connect';
import { print } from '../terminal/output';
import { requireNoFaults, runVerification } from './verify';
import { waitForProjector, type WaitOptions } from './wait-for-projector';

const rebuilders = { routes: rebuildRoutes, links: rebuildLinkList, stats: rebuildStatistics };

type Part = keyof typeof rebuilders;

export const parts: Part[] = ['routes', 'links', 'stats'];

export async function rebuild(named: Part[], wait: WaitOptions): Promise<void> {
  const api = connect();
  for (const part of named.length > 0 ? new Set(named) : parts) print(await rebuilders[part](api, wait));
}

async function rebuildRoutes(api: WaypostClient, wait: WaitOptions): Promise<string> {
  const { position: events } = await api.rebuildRoutes();
  await waitForProjector(wait, async () => {
    const { position, routes } = await api.getSystemStatus();
    if (routes.rebuildPosition === null && routes.position !== null) return undefined;
    const done = routes.rebuildPosition ?? 0;
    return { label: 'Rebuilding the routes', share: done / position, detail: `${done} events` };
  });
  return `Rebuilt the routes from ${events} events`;
}

/** Replaces only the rows that differ from the log, so the list stays readable throughout. */
async function rebuildLinkList(api: WaypostClient, wait: WaitOptions): Promise<string> {
  const verification = await runVerification(api, { models: ['linkList'], repair: true }, wait);
  requireNoFaults(verification);
  const changed = verification.results.reduce((sum, { missing, wrong, stray }) => sum + missing + wrong + stray, 0);
  return `Rebuilt the link list, which changed ${changed} of its rows`;
}

async function rebuildStatistics(api: WaypostClient, wait: WaitOptions): Promise<string> {
  await api.startStatsRebuild();
  let first: number | undefined;
  await waitForProjector(wait, async () => {
    const { running, doneUntil } = await api.getStatsRebuild();
    const label = 'Rebuilding the statistics';
    if (!running) return undefined;
    if (doneUntil === null) return { label };
    first ??= Date.parse(doneUntil);
    const share = (Date.parse(doneUntil) - first) / (Date.now() - first);
    return { label, share, detail: `up to ${doneUntil.slice(0, 10)}` };
  });
  return 'Rebuilt the statistics';
}
