import { z } from 'zod';
import { type Aggregate, idOf, type Recorded } from '../aggregate';
import { type EventOf, noData } from '../event-schema';
import { roleSchema } from './role';

const settingsData = z.object({
  name: z.string(),
  role: roleSchema,
  domains: z.array(z.string()).nullable().describe('The only domains that the key may use, sorted. Null for all.'),
});

export type ApiKeySettings = z.output<typeof settingsData>;

/** A `yourls` key signs requests to the YOURLS API, and works nowhere else. */
export const apiKeyKinds = ['standard', 'yourls'] as const;
export type ApiKeyKind = (typeof apiKeyKinds)[number];

export interface ApiKey extends ApiKeySettings {
  id: string;
  kind: ApiKeyKind;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export const apiKeyEvents = {
  ApiKeyCreated: settingsData.extend({ kind: z.literal('yourls').optional().describe('Missing for a standard key.') }),
  ApiKeyChanged: settingsData.partial(),
  ApiKeyRevoked: noData,
};
export type ApiKeyEvent = EventOf<typeof apiKeyEvents>;

export const apiKeyAggregate: Aggregate<ApiKey, ApiKeyEvent> = { category: 'apikey', evolve };

function evolve(key: ApiKey | undefined, event: Recorded<ApiKeyEvent>): ApiKey | undefined {
  const stamp = { version: event.version, updatedAt: event.at };
  switch (event.type) {
    case 'ApiKeyCreated':
      return { id: idOf(event.stream), kind: 'standard', ...event.data, createdAt: event.at, ...stamp };
    case 'ApiKeyChanged':
      return key && Object.assign({}, key, event.data, stamp);
    case 'ApiKeyRevoked':
      return undefined;
  }
}
