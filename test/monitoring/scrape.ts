import { type AppName, metricsPortOf } from '@waypost/settings';
import { listenFailure } from '../../apps/cli/src/servers/ports';
import { send } from '../support/http';
import { freePort } from '../support/ports';

/** The first of three free ports, below those that the rest of the harness hands out. */
export async function freeMetricsPort(): Promise<number> {
  while (true) {
    const first = 10_000 + ((await freePort()) % 1500) * 3;
    const failures = await Promise.all([0, 1, 2].map((offset) => listenFailure(first + offset)));
    if (!failures.some(Boolean)) return first;
  }
}

export function askMetricsPort(first: number, app: AppName, path: string) {
  return send(metricsPortOf(app, { WAYPOST_METRICS_PORT: first })!, 'GET', path, {});
}

/** Each series by its name and labels, without the label `app`: `waypost_visits_total{outcome="link"}`. */
export async function scrape(first: number, app: AppName): Promise<Record<string, number>> {
  const { text } = await askMetricsPort(first, app, '/metrics');
  const samples = [...text.matchAll(/^(\w+\{.*\}) (\S+)$/gm)];
  const withoutApp = (series = '') => series.replace(new RegExp(`,?app="${app}"`), '').replace('{}', '');
  return Object.fromEntries(samples.map(([, series, value]) => [withoutApp(series), Number(value)]));
}
