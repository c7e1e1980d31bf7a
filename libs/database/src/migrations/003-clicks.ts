export const clicks = `
-- Apart from the link list, which can be emptied and replayed from the log. These counts cannot.
create table link_clicks (
  link_id text collate "C" primary key,
  clicks bigint not null default 0,
  bots bigint not null default 0
);
create index on link_clicks (clicks, link_id);

-- One row. Whoever changes clicks or rollups holds its lock, so positions are in the order of the commits.
create table click_counter (
  single boolean primary key default true check (single),
  position bigint not null
);
insert into click_counter (position) values (0);

create table clicks (
  position bigint not null,
  at timestamptz,
  id text collate "C",
  link_id text collate "C" not null,
  domain text collate "C" not null,
  bot boolean not null,
  destination text not null,
  visitor text not null,
  referrer text,
  country text,
  browser text,
  system text,
  device text,
  utm_source text,
  utm_medium text,
  utm_campaign text,
  utm_term text,
  utm_content text,
  primary key (at, id)
) partition by range (at);
create index on clicks (position);
create index on clicks (link_id, position);

-- The days in UTC that have, or had, a partition of clicks.
create table click_days (
  day timestamptz primary key,
  partitioned boolean not null,
  last_position bigint not null default 0,
  -- The time of the newest click that retention has dropped from this day.
  expired_through timestamptz
);

-- A row with an empty link_id sums up a whole domain. Rows are rewritten often, so they are not compressed.
create table click_rollups (
  link_id text collate "C",
  span text collate "C" check (span in ('quarter', 'day')),
  start timestamptz,
  domain text collate "C",
  clicks bigint not null,
  bots bigint not null,
  detail text not null,
  visitors bytea not null,
  primary key (link_id, span, start, domain)
) with (fillfactor = 80, toast_tuple_target = 8160);
alter table click_rollups alter detail set storage external, alter visitors set storage external;
-- For ranking links. Only that query states the condition: with statistics that lag behind the newest rows, the planner
-- would otherwise take this index for look-ups by key too, and read a whole day for each.
create index on click_rollups (span, start) where length(link_id) > 0;

-- One row while the rollups are being rebuilt. The days before next_day are done.
create table click_rebuild (
  single boolean primary key default true check (single),
  next_day timestamptz not null
);

create table visitor_salts (day timestamptz primary key, salt text not null, expires_at timestamptz not null);

create table misses (
  domain text collate "C",
  path text collate "C",
  hits bigint not null,
  last_seen timestamptz not null,
  referrer text,
  primary key (domain, path)
);

create table rule_hits (rule_id text collate "C" primary key, hits bigint not null, last_hit_at timestamptz not null);

-- The tallies of misses and rule hits that have been added, so that a repeat adds nothing.
create table added_tallies (id text collate "C" primary key, at timestamptz not null default now());
`;
