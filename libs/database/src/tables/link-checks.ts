import type { Generated } from 'kysely';

export interface LinkCheckTables {
  title_requests: { link_id: string; version: number; attempts: Generated<number>; due_at: Date | null };
  checked_domains: { domain: string; enabled: boolean; swept: number; sweep_to: number };
  link_checks: {
    link_id: string;
    url_digest: string;
    url: string;
    host_digest: string;
    domain: string;
    due_at: Date;
    checked_at: Date | null;
    status: number | null;
    error: string | null;
    failures: Generated<number>;
    broken: Generated<boolean>;
  };
  checked_hosts: { host_digest: string; due_at: Date; free_at: Generated<Date> };
}
