import type { Click } from '@waypost/click-stream';
import { isbot } from 'isbot';
import { LRUCache } from 'lru-cache';

/** A click as it is kept. It holds no address. */
export interface EnrichedClick {
  id: string;
  at: number;
  linkId: string;
  domain: string;
  destination: string;
  bot: boolean;
}

const botAgents = new LRUCache<string, boolean>({ max: 10_000, memoMethod: (agent) => agent === '' || isbot(agent) });

export function enrich({ id, at, linkId, domain, destination, userAgent, confirmed }: Click): EnrichedClick {
  return { id, at, linkId, domain, destination, bot: !confirmed && botAgents.memo(userAgent) };
}
