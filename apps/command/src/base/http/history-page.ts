import { type EventView, eventView, type Recorded } from '@waypost/domain';
import { z } from 'zod';
import { type Page, pageOf, type Paging, readCursor } from './paging';

/** A page of one stream's events, oldest first. */
export function historyPage(events: Recorded[], paging: Paging): Page<EventView> {
  const after = readCursor(paging, z.int().min(0)) ?? 0;
  return pageOf(events.slice(after, after + paging.limit + 1).map(eventView), paging, (event) => event.version);
}
