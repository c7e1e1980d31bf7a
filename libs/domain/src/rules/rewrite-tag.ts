import { z } from 'zod';
import { type Aggregate, idOf } from '../aggregate';
import { type EventOf, noData } from '../event-schema';

/** A name that structures can use as %name%, and the regex it stands for. */
export interface RewriteTag {
  name: string;
  pattern: string;
  version: number;
}

const patternData = z.object({ pattern: z.string() });

export const rewriteTagEvents = {
  RewriteTagCreated: patternData,
  RewriteTagChanged: patternData,
  RewriteTagDeleted: noData,
};
export type RewriteTagEvent = EventOf<typeof rewriteTagEvents>;

export const rewriteTagAggregate: Aggregate<RewriteTag, RewriteTagEvent> = {
  category: 'rewritetag',
  evolve: (_tag, event) =>
    event.type === 'RewriteTagDeleted'
      ? undefined
      : { name: idOf(event.stream), pattern: event.data.pattern, version: event.version },
};

/** The tags that WordPress defines. */
export const builtInTags: ReadonlyMap<string, string> = new Map([
  ['year', '[0-9]{4}'],
  ...['monthnum', 'day', 'hour', 'minute', 'second'].map((name) => [name, '[0-9]{1,2}'] as const),
  ['post_id', '[0-9]+'],
  ...['postname', 'author', 'post_tag'].map((name) => [name, '[^/]+'] as const),
  ['category', '.+?'],
  ['pagename', '.+?'],
  ['search', '.+'],
]);
