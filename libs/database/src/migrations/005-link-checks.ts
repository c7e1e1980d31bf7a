export const linkChecks = `
create table link_checks (link_id text collate "C" primary key);
`;
