export const linkChecks = `
-- A link's latest request for its title. The row outlives the work, so that reading the log again repeats none.
create table title_requests (
  link_id text collate "C" primary key,
  version integer not null,
  attempts smallint not null default 0,
  due_at timestamptz
);
create index on title_requests (due_at) where due_at is not null;

-- When checkLinks changes, the links created up to sweep_to are gone through, to add or remove their checks.
create table checked_domains (
  domain text primary key,
  enabled boolean not null,
  swept bigint not null,
  sweep_to bigint not null
);

-- URLs and host names can be too long for an index, so digests stand for them.
create table link_checks (
  link_id text collate "C",
  url_digest text collate "C",
  url text not null,
  host_digest text collate "C" not null,
  domain text not null,
  due_at timestamptz not null,
  checked_at timestamptz,
  status smallint,
  error text,
  failures integer not null default 0,
  broken boolean not null default false,
  primary key (link_id, url_digest)
);
create index on link_checks (host_digest, due_at);
create index on link_checks (url_digest, due_at);
create index on link_checks (link_id) where broken;

-- due_at is never later than that of the host's first check. Until free_at, the host is left alone.
create table checked_hosts (
  host_digest text collate "C" primary key,
  due_at timestamptz not null,
  free_at timestamptz not null default 'epoch'
);
create index on checked_hosts (greatest(due_at, free_at));
`;
