export const access = `
create table sessions (digest text primary key);
`;
