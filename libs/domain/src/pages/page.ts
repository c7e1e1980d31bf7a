import { z } from 'zod';
import { type Aggregate, idOf, type Recorded } from '../aggregate';
import { type EventOf, noData } from '../event-schema';
import { limits } from '../limits';
import { text } from '../values';

export const pageContentSchema = z.strictObject({
  title: text(limits.title),
  markdown: text(limits.markdown).describe("Here and in the title, {{name}} and {{1}} stand for the rule's captures."),
});

export type PageContent = z.output<typeof pageContentSchema>;

/** What a rule with the action `page` serves. */
export interface VirtualPage extends PageContent {
  id: string;
  version: number;
  createdAt: string;
  updatedAt: string;
}

const contentData = z.object(pageContentSchema.shape);

export const pageEvents = { PageCreated: contentData, PageChanged: contentData.partial(), PageDeleted: noData };
export type PageEvent = EventOf<typeof pageEvents>;

export const pageAggregate: Aggregate<VirtualPage, PageEvent> = { category: 'page', evolve };

function evolve(page: VirtualPage | undefined, event: Recorded<PageEvent>): VirtualPage | undefined {
  const stamp = { version: event.version, updatedAt: event.at };
  if (event.type === 'PageCreated') return { id: idOf(event.stream), ...event.data, createdAt: event.at, ...stamp };
  return page && event.type === 'PageChanged' ? { ...page, ...event.data, ...stamp } : undefined;
}
