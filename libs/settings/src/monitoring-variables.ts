import { z } from 'zod';
import { hostName, wholeNumber } from './setting-types';

/** Each app has a port of its own, so that one environment serves all three on one machine. */
const portOffsets = { projector: 0, redirect: 1, command: 2 };

export type AppName = keyof typeof portOffsets;

export const monitoringVariables = {
  WAYPOST_METRICS_PORT: wholeNumber(1, 65_533).optional(),
  WAYPOST_METRICS_HOST: hostName.optional(),
  // The maximum, plus the time for requests in flight, is less than the launcher waits for an app to stop.
  WAYPOST_DRAIN_SECONDS: wholeNumber(0, 5).default(0),
  WAYPOST_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error'], 'must be debug, info, warn or error').default('info'),
};

export function metricsPortOf(app: AppName, settings: { WAYPOST_METRICS_PORT?: number }): number | undefined {
  const first = settings.WAYPOST_METRICS_PORT;
  return first === undefined ? undefined : first + portOffsets[app];
}

export function isMetricsPort(
  port: number,
  { WAYPOST_METRICS_PORT: first }: { WAYPOST_METRICS_PORT?: number },
): boolean {
  return first !== undefined && Object.values(portOffsets).includes(port - first);
}
