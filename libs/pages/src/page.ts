import type { OutgoingHttpHeaders } from 'node:http';

/** A page before the domain's layout is put around it. `title` and `content` are HTML. */
export interface Page {
  kind: 'html';
  status: number;
  title: string;
  content: string;
  headers?: OutgoingHttpHeaders;
  /** Written by an editor, not by Waypost: search engines may list it, and it may show images. */
  authored?: true;
}
