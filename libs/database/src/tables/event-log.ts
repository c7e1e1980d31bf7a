import type { Json } from './json';

export interface EventLogTables {
  event_counter: { position: number };
  events: {
    position: number;
    stream: string;
    version: number;
    type: string;
    schema_version: number;
    actor_id: string;
    actor_name: string;
    at: Date;
    data: Json<object>;
  };
  claims: { scope: string; name: string; stream: string };
  receipts: { key: string; fingerprint: string; stream: string; version: number; warnings: Json<string[]>; at: Date };
  secrets: { id: string; value: string };
  key_counters: { domain: string; value: number };
}
