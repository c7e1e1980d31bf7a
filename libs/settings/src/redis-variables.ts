import { z } from 'zod';
import { parseRedisUrl } from './redis-address';
import { wholeNumber } from './setting-types';

export const MAX_CLICK_STREAMS = 64;

export const redisVariables = {
  REDIS_URL: z
    .string()
    .superRefine((text, context) => {
      const address = parseRedisUrl(text);
      if (typeof address === 'string') context.addIssue(address);
    })
    .optional(),
  REDIS_TLS_CA_FILE: z.string().optional(),
  REDIS_TLS_CERT_FILE: z.string().optional(),
  REDIS_TLS_KEY_FILE: z.string().optional(),
  REDIS_TLS_SERVER_NAME: z.hostname('must be a host name').optional(),
  REDIS_SENTINEL_USERNAME: z.string().optional(),
  REDIS_SENTINEL_PASSWORD: z.string().optional(),
  WAYPOST_CLICK_STREAMS: wholeNumber(1, MAX_CLICK_STREAMS).default(1),
};
