import type { Link } from '@waypost/domain';
import type { Json } from './json';

export interface LinkListTables {
  checkpoints: { name: string; position: number };
  link_list: {
    id: string;
    domain: string;
    created_at: Date;
    url_digest: string;
    tags: string[];
    search: string;
    trashed: boolean;
    disabled: boolean;
    active_from: Date | null;
    expires_at: Date | null;
    max_clicks: number | null;
    link: Json<Link>;
  };
}
