import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AppName, metricsPortOf, type Settings } from '@waypost/settings';
import { Registry } from 'prom-client';
import { metricsLimits } from './limits';
import { registerGauge } from './metrics';
import { registerProcessMetrics } from './process-metrics';
import { notReadyReason } from './readiness';
import { answerPrimary, gatherMetrics } from './worker-reports';

const timeouts = { headersTimeout: 10_000, requestTimeout: 10_000 };

/** Serves an app's metrics and probes until the process ends. Returns the port, if this process listens on one. */
export async function serveMetrics(app: AppName, settings: Settings): Promise<number | undefined> {
  const port = metricsPortOf(app, settings);
  if (port === undefined) return undefined;
  registerProcessMetrics();
  if (cluster.isWorker) {
    answerPrimary();
    return undefined;
  }
  registerGauge({ name: 'waypost_ready', help: '1 while /readyz answers 200.' }, async () =>
    Number((await notReadyReason()) === undefined),
  );

  const server = createServer(timeouts, ({ url = '' }, response) => {
    void answer(app, url.split('?')[0])
      .catch((): Answer => [500, 'The metrics cannot be gathered\n'])
      .then(([status, text, type = 'text/plain; charset=utf-8']) => {
        response.writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-store' }).end(text);
      });
  });
  server.maxConnections = metricsLimits.connections;
  await once(server.listen(port, settings.WAYPOST_METRICS_HOST ?? settings.WAYPOST_HOST), 'listening');
  return port;
}

type Answer = [status: number, text: string, type?: string];

async function answer(app: AppName, path: string | undefined): Promise<Answer> {
  if (path === '/healthz') return [200, 'ok\n'];
  if (path === '/readyz') {
    const cause = await notReadyReason();
    return cause === undefined ? [200, 'ready\n'] : [503, `${cause}\n`];
  }
  if (path !== '/metrics') return [404, 'This port serves /metrics, /healthz and /readyz\n'];
  const gathered = await gatherMetrics();
  gathered.setDefaultLabels({ app });
  return [200, await gathered.metrics(), Registry.PROMETHEUS_CONTENT_TYPE];
}
