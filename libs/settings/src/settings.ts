import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { kafkaVariables } from './kafka-variables';
import { isMetricsPort, monitoringVariables } from './monitoring-variables';
import { parseRedisUrl, type RedisAddress } from './redis-address';
import { redisVariables } from './redis-variables';
import { hostName, listOf, network, urlWith, wholeNumber } from './setting-types';

const port = wholeNumber(1, 65_535);

const baseUrl = urlWith('http', 'https')
  .transform((text) => new URL(text))
  .refine((url) => url.href === `${url.origin}/`, 'must hold only a scheme, a host and perhaps a port')
  .transform((url) => url.origin);

const extraScheme = z
  .string()
  .toLowerCase()
  .regex(/^[a-z][a-z0-9+.-]*$/, 'must list URL schemes without their colon, such as spotify,zoommtg')
  .refine(
    (scheme) => !['javascript', 'data', 'vbscript', 'file'].includes(scheme),
    'can never allow javascript, data, vbscript or file',
  );

const variables = z.object({
  WAYPOST_DATA_DIR: z.string().optional(),
  WAYPOST_HOST: hostName.default('127.0.0.1'),
  WAYPOST_PORT: port.default(8080),
  WAYPOST_API_PORT: port.default(8081),
  WAYPOST_BASE_URL: baseUrl.optional(),
  WAYPOST_ADMIN_KEY: z
    .string()
    .regex(/^[!-~]{24,256}$/, 'must be 24 to 256 ASCII characters without spaces')
    .optional(),
  // Half the cores: Redis, PostgreSQL and the projector need the others.
  WAYPOST_REDIRECT_WORKERS: wholeNumber(1, 256).default(Math.min(8, Math.max(1, availableParallelism() >> 1))),
  WAYPOST_TRUSTED_PROXIES: listOf(network).default([]),
  WAYPOST_OUTBOUND_ALLOW: listOf(network).default([]),
  WAYPOST_EXTRA_SCHEMES: listOf(extraScheme).default([]),
  WAYPOST_COUNTRY_HEADER: z
    .string()
    .toLowerCase()
    .regex(/^[a-z0-9_-]+$/, 'must be the name of a header, such as CF-IPCountry')
    .optional(),
  WAYPOST_COUNTRY_DB: z.string().optional(),
  WAYPOST_ORIGIN_TIMEOUT_SECONDS: wholeNumber(1, 3600).default(25),
  WAYPOST_CLICK_BACKLOG: wholeNumber(1, 1_000_000_000).default(3_000_000),
  WAYPOST_CLICK_RETENTION_DAYS: wholeNumber(1, 36_500).default(400),
  WAYPOST_LINK_CHECK_SECONDS: wholeNumber(1, 31_536_000).default(86_400),
  WAYPOST_LINK_CHECK_GAP_MS: wholeNumber(1, 60_000).default(1000),
  ...monitoringVariables,
  DATABASE_URL: urlWith('postgres', 'postgresql').optional(),
  ...redisVariables,
  ...kafkaVariables,
});

/** The validated environment variables. docs/configuration.md describes each. */
export type Settings = z.output<typeof variables> & { WAYPOST_BASE_URL: string };

/** The injection token of {@link Settings}. */
export const SETTINGS = Symbol('settings');

/** A configuration problem that stops an app from starting. It is shown as one line, without a stack. */
export class StartupError extends Error {}

export function readSettings(environment: NodeJS.ProcessEnv = process.env): Settings {
  const given = Object.entries(environment).map(([name, value]) => [name, value?.trim() || undefined]);
  const result = variables.safeParse(Object.fromEntries(given));
  // No message quotes the value, which may be a secret.
  if (!result.success) {
    const causes = result.error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}`);
    throw new StartupError([...new Set(causes)].join('; '));
  }
  const settings = result.data;
  if (settings.WAYPOST_PORT === settings.WAYPOST_API_PORT) {
    throw new StartupError(`WAYPOST_PORT and WAYPOST_API_PORT must differ, but both are ${settings.WAYPOST_PORT}`);
  }
  for (const name of ['WAYPOST_PORT', 'WAYPOST_API_PORT'] as const) {
    if (!isMetricsPort(settings[name], settings)) continue;
    throw new StartupError(`WAYPOST_METRICS_PORT and the two ports after it must not include ${name}`);
  }
  const local = new URL(`http://localhost:${settings.WAYPOST_PORT}`).origin;
  return { ...settings, WAYPOST_BASE_URL: settings.WAYPOST_BASE_URL ?? local };
}

export function required(settings: Settings, name: 'DATABASE_URL' | 'REDIS_URL'): string {
  const value = settings[name];
  if (value === undefined) throw new StartupError(`${name} must be set to run this app by itself`);
  return value;
}

export function redisAddress(settings: Settings): RedisAddress {
  const address = parseRedisUrl(required(settings, 'REDIS_URL'));
  if (typeof address === 'string') throw new StartupError(`REDIS_URL ${address}`);
  return address;
}
