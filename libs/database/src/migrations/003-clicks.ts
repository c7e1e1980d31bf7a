export const clicks = `
-- Apart from the link list, which can be emptied and replayed from the log. These counts cannot.
create table link_clicks (
  link_id text collate "C" primary key,
  clicks bigint not null default 0,
  bots bigint not null default 0
);
create index on link_clicks (clicks, link_id);

create table clicks (
  at timestamptz,
  id text collate "C",
  link_id text collate "C" not null,
  domain text not null,
  bot boolean not null,
  destination text not null,
  primary key (at, id)
) partition by range (at);
create index on clicks (link_id, at);
`;
