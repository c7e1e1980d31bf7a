import { fold, linkAggregate, type LinkEvent, type Recorded } from '@waypost/domain';

export function asksForTitle(event: LinkEvent): boolean {
  return event.type === 'TitleRequested' || (event.type === 'LinkCreated' && event.data.fetchTitle);
}

/** The URL whose title the event at `version` of a link asked for, unless that wish has been overtaken. */
export function urlToFetch(history: Recorded<LinkEvent>[], version: number): string | undefined {
  const request = history.find((event) => event.version === version);
  const link = fold(linkAggregate, history);
  if (!request || !link || link.trashed) return undefined;

  const overtaken = history.some((event) => {
    const title = 'title' in event.data ? event.data.title : undefined;
    if (event.version > version) return title !== undefined || 'url' in event.data || asksForTitle(event);
    // The events of one command share their time and actor.
    return event.at === request.at && event.actor.id === request.actor.id && Boolean(title);
  });
  return overtaken ? undefined : link.settings.url;
}
