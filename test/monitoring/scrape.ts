import { type AppName, metricsPortOf } from '@waypost/settings';
import { send } from '../support/http';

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
