export interface AccessTables {
  sessions: { digest: string; person_id: string; password_id: string; expires_at: Date };
}
