export interface AccessTables {
  sessions: { digest: string };
}
