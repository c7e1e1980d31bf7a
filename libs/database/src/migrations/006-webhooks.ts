export const webhooks = `
-- One row: how far the log has been turned into deliveries. Unlike a checkpoint it is never set back.
create table webhook_progress (
  single boolean primary key default true check (single),
  position bigint not null
);
insert into webhook_progress (position) values (0);

-- Whoever adds deliveries or changes their state holds the lock on their webhook's row.
create table webhooks (
  id text collate "C" primary key,
  version integer not null,
  events text[] not null,
  max_backlog integer not null,
  paused boolean not null default false,
  -- Null unless it takes clicks.
  clicks_since timestamptz,
  click_position bigint not null default 0,
  backlog integer not null default 0,
  skipped bigint not null default 0,
  last_skipped_at timestamptz,
  -- Failed attempts since the last success.
  failures integer not null default 0,
  failing_since timestamptz,
  rests_until timestamptz not null default 'epoch'
);

-- A delivery points to what it carries: one event, or the clicks between two positions from clicks_since on.
create table webhook_deliveries (
  webhook_id text collate "C" references webhooks on delete cascade,
  id text collate "C",
  type text not null,
  first_position bigint not null,
  last_position bigint not null,
  size integer not null,
  clicks_since timestamptz,
  state text not null check (state in ('pending', 'delivered', 'failed', 'skipped')),
  created_at timestamptz not null default now(),
  finished_at timestamptz,
  -- Null until it has been tried or asked for again.
  due_at timestamptz,
  lease text,
  leased_until timestamptz not null default 'epoch',
  -- Failed attempts since it was made or asked for again.
  failures smallint not null default 0,
  attempts jsonb not null default '[]',
  primary key (webhook_id, id)
);
create index on webhook_deliveries (webhook_id, due_at) where state = 'pending' and due_at is not null;
create index on webhook_deliveries (webhook_id, id) where state = 'pending' and due_at is null;
create index on webhook_deliveries (webhook_id) where state = 'pending' and due_at is null and type = 'clicks';
create index on webhook_deliveries (webhook_id, state, finished_at, id) where finished_at is not null;
`;
