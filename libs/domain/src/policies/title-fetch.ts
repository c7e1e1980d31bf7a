import { fold, type Recorded } from '../aggregate';
import { linkAggregate } from '../links/link';
import type { LinkEvent } from '../links/link-events';
import { titleRetryLimits } from './limits';
import type { RequestResult } from './request-result';

export function requestsTitle(event: LinkEvent): boolean {
  return event.type === 'TitleRequested' || (event.type === 'LinkCreated' && event.data.fetchTitle);
}

/**
 * The URL whose title the link's event at `version` requested. Returns undefined if the title is no longer wanted: the
 * link is in the trash or purged, someone has set a title or another URL, or there is a newer request.
 */
export function urlToFetchTitleFrom(history: Recorded<LinkEvent>[], version: number): string | undefined {
  const request = history.find((event) => event.version === version);
  const link = fold(linkAggregate, history);
  if (!request || !link || link.trashed) return undefined;

  const superseded = history.some((event) => {
    const title = 'title' in event.data ? event.data.title : undefined;
    if (event.version > version) return title !== undefined || 'url' in event.data || requestsTitle(event);
    // A title that was set by the same command also wins. The events of one command share their time and actor.
    return event.at === request.at && event.actor.id === request.actor.id && Boolean(title);
  });
  return superseded ? undefined : link.settings.url;
}

/** The wait before the next attempt, after one that found no title. Returns undefined to give up. */
export function titleRetryDelayMs(earlierAttempts: number, result: RequestResult): number | undefined {
  const delayMs = titleRetryLimits.retryDelaysMs[earlierAttempts];
  if (delayMs === undefined || !isTransient(result)) return undefined;
  return Math.min(titleRetryLimits.maxRetryAfterMs, Math.max(delayMs, result.retryAfterMs ?? 0));
}

function isTransient({ status, error }: RequestResult): boolean {
  if (status === null) return error === 'dns' || error === 'connection' || error === 'timeout';
  return status === 408 || status === 429 || status >= 500;
}
