export const eventLog = `
create table events (
  position bigint primary key,
  stream text collate "C" not null,
  version integer not null,
  type text not null,
  schema_version smallint not null,
  actor_id text not null,
  actor_name text not null,
  at timestamptz not null,
  data jsonb not null,
  unique (stream, version)
);
create index on events (type, position);
create index on events (actor_id, position);
create index on events using brin (at);

create function refuse_change() returns trigger language plpgsql as $$
begin
  raise exception 'the event log is append-only';
end $$;
create trigger append_only before update or delete or truncate on events
  for each statement execute function refuse_change();

-- One row. A sequence would let a late commit slip in behind a reader's checkpoint.
create table event_counter (
  single boolean primary key default true check (single),
  position bigint not null
);
insert into event_counter (position) values (0);

create table claims (
  scope text collate "C",
  name text collate "C",
  stream text collate "C" not null,
  primary key (scope, name)
);

create table receipts (
  key text collate "C" primary key,
  fingerprint text not null,
  stream text not null,
  version integer not null,
  warnings jsonb not null,
  at timestamptz not null
);
create index on receipts (at);

create table secrets (id text collate "C" primary key, value text not null);

create table key_counters (domain text primary key, value bigint not null);
`;
