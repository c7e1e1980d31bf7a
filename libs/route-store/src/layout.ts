import { fnv1a } from '@waypost/domain';

/**
 * A shard is one hash that holds its routes and its checkpoint, so the two are only ever lost together. Each shard has
 * its own hash tag, and on a cluster no script touches two.
 *
 * The `live` hash exists only once it is complete. A rebuild or a refill writes the `next` hash and renames it.
 */
export type Generation = 'live' | 'next';

/** Raise it when the layout or the shape of a route changes: the projector then fills the new keys from the log. */
const layoutVersion = 1;
const linkShards = 64;

/** Domains have a shard to themselves, and so have rules and tags. The redirect app holds both whole. */
export const DOMAIN_SHARD = linkShards;
export const RULE_SHARD = linkShards + 1;
export const SHARDS = Array.from({ length: linkShards + 2 }, (_, shard) => shard);

/** No route's name begins with "#". */
export const CHECKPOINT_FIELD = '#checkpoint';
/** The run id of the Redis server on which the projector last found the shard up to date. */
export const CONFIRMED_FIELD = '#confirmed';

/** Carries the names of changed routes, one a line, or one of the two special names below. */
export const CHANGES_CHANNEL = 'waypost:route-changes';
export const DOMAIN_TABLE = '#domains';
export const ALL_ROUTES = '#all';

/** Carries the log position up to which every route is live. */
export const PROGRESS_CHANNEL = 'waypost:route-progress';

/**
 * A Lua expression whose value changes whenever Redis may have lost writes: after a restart or a failover. A server
 * keeps its run id when it is promoted a second time, so the replication id of its former master is appended.
 */
export const RUN_ID = `(string.match(redis.call('INFO', 'server'), 'run_id:(%x+)') ..
  (string.match(redis.call('INFO', 'replication'), 'master_replid2:0*(%x*)') or ''))`;

export function shardKey(shard: number, generation: Generation): string {
  return `waypost:routes:v${layoutVersion}:{${shard}}:${generation}`;
}

/** Indexed by shard. */
export const LIVE_KEYS = SHARDS.map((shard) => shardKey(shard, 'live'));

export function routeName(domain: string, foldedKey: string): string {
  return `${domain}/${foldedKey}`;
}

// No link's name has a space before its slash.
export const pageName = (id: string): string => `page ${id}`;
export const layoutName = (domain: string): string => `layout ${domain}`;
export const ruleEntryName = (kind: RuleEntry['kind'], id: string): string => `${kind} ${id}`;

export interface RuleEntry {
  kind: 'rule' | 'tag';
  id: string;
}

export function ruleEntryOf(name: string): RuleEntry | undefined {
  const [kind, id] = name.split(' ');
  return (kind === 'rule' || kind === 'tag') && id !== undefined ? { kind, id } : undefined;
}

/** FNV-1a, with its upper half mixed in because those bits are better distributed. */
export function shardOf(name: string): number {
  const hash = fnv1a(name);
  return ((hash ^ (hash >>> 16)) >>> 0) % linkShards;
}
