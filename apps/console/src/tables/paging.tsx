import { Group, Paper, type PaperProps } from '@mantine/core';
import { hashKey, type QueryKey, useQuery } from '@tanstack/react-query';
import type { ListPage } from '@waypost/client';
import { type MouseEvent, type ReactNode, useEffect, useEffectEvent } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { SecondaryButton } from '../controls/buttons';
import { QueryResult } from '../feedback/states';
import { Muted } from '../formatting/text';

interface Paging {
  number: number;
  previous?: () => void;
  next?: () => void;
}

/** The cursors that led to the current page. They are kept in the history entry, so Back and Reload return to it. */
interface PagingState {
  list: string;
  cursors: string[];
}

/** Loads one page of a list at a time. A new key starts at the first page. */
export function usePaged<Item>(
  key: QueryKey,
  read: (cursor: string | undefined) => Promise<ListPage<Item>>,
  isChanging?: (item: Item) => boolean,
) {
  const list = hashKey(key);
  const location = useLocation();
  const navigate = useNavigate();
  const saved = location.state as PagingState | null;
  const cursors = saved?.list === list ? saved.cursors : [];
  const cursor = cursors.at(-1);
  const query = useQuery<ListPage<Item>>({
    queryKey: [...key, { cursor }],
    queryFn: () => read(cursor),
    placeholderData: (before) => before,
    refetchInterval: ({ state }) => (isChanging && state.data?.items.some(isChanging) ? 1000 : false),
  });
  const next = query.data?.next;
  const go = (to: string[]) => () => {
    if (!query.isPlaceholderData)
      void navigate(location, { replace: true, state: { list, cursors: to } satisfies PagingState });
  };
  const paging: Paging = {
    number: cursors.length + 1,
    previous: cursor === undefined ? undefined : go(cursors.slice(0, -1)),
    next: next ? go([...cursors, next]) : undefined,
  };
  // Leave a later page once its last items are removed, or the whole list would look empty.
  const isEmptyPage = query.data?.items.length === 0 && !query.isPlaceholderData && !next;
  const goToPrevious = useEffectEvent(() => paging.previous?.());
  useEffect(() => {
    if (isEmptyPage) goToPrevious();
  }, [isEmptyPage, cursor]);
  return { query, paging };
}

interface ListProps<Item> extends PaperProps {
  list: ReturnType<typeof usePaged<Item>>;
  empty?: ReactNode;
  children: (items: Item[]) => ReactNode;
}

/** One page of a list, or else its loading, error or empty state, above the paging buttons. */
export function PagedList<Item>({ list: { query, paging }, empty, children, ...paper }: ListProps<Item>) {
  return (
    <Paper withBorder {...paper}>
      <QueryResult query={query}>{({ items }) => (items.length > 0 ? children(items) : empty)}</QueryResult>
      <Pager paging={paging} />
    </Paper>
  );
}

const headerHeight = 72;

/** The paging buttons below a list. Changing the page scrolls back to the top of the list. */
export function Pager({ paging: { number, previous, next } }: { paging: Paging }) {
  if (!previous && !next) return null;
  const changePage = (go?: () => void) => (event: MouseEvent) => {
    go?.();
    const top = event.currentTarget.closest('.mantine-Paper-root')?.getBoundingClientRect().top ?? headerHeight;
    if (top < headerHeight) window.scrollBy(0, top - headerHeight);
  };
  return (
    <Group justify="center" p="sm">
      <SecondaryButton size="xs" disabled={!previous} onClick={changePage(previous)}>
        Previous
      </SecondaryButton>
      <Muted aria-live="polite">Page {number}</Muted>
      <SecondaryButton size="xs" disabled={!next} onClick={changePage(next)}>
        Next
      </SecondaryButton>
    </Group>
  );
}
