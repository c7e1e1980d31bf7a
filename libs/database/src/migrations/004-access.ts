export const access = `
create table sessions (
  digest text collate "C" primary key,
  person_id text collate "C" not null,
  -- A session holds only while this is the person's password, so the event that changes it ends the session too.
  password_id text collate "C" not null,
  expires_at timestamptz not null
);
create index on sessions (person_id);
create index on sessions (expires_at);
`;
