import type { OutgoingHttpHeaders } from 'node:http';

/** A page before the domain's layout is put around it. `title` and `content` are HTML. */
export interface Page {
  kind: 'html';
  status: number;
  title: string;
  content: string;
  headers?: OutgoingHttpHeaders;
  /** Set if an editor wrote the page, rather than Waypost. Search engines may then index it. */
  authored?: true;
}
