export interface LinkCheckTables {
  link_checks: { link_id: string };
}
