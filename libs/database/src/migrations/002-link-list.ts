export const linkList = `
create table checkpoints (name text primary key, position bigint not null);

create table link_list (
  id text collate "C" primary key,
  domain text not null,
  created_at timestamptz not null,
  url_digest text collate "C" not null,
  tags text[] not null,
  search text not null,
  trashed boolean not null,
  disabled boolean not null,
  active_from timestamptz,
  expires_at timestamptz,
  max_clicks integer,
  link jsonb not null
);
create index on link_list (created_at, id);
create index on link_list (domain, created_at, id);
create index on link_list (created_at, id) where trashed;
create index on link_list (id) where max_clicks is not null;
create index on link_list (url_digest);
create index on link_list using gin (tags);

-- Search works without the extension too, by reading every row.
do $$
begin
  create extension if not exists pg_trgm;
  create index on link_list using gin (search gin_trgm_ops);
exception when feature_not_supported or undefined_file or undefined_object or insufficient_privilege then
  raise warning 'pg_trgm is not available, so searches use no index';
end $$;
`;
