import { Button, Group, Text } from '@mantine/core';
import { hashKey, type QueryKey, useQuery } from '@tanstack/react-query';
import { useState } from 'react';

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

interface Paging {
  number: number;
  previous?: () => void;
  next?: () => void;
}

/** One page of a list at a time, so that a long list costs no more than a short one. A new key starts at the first. */
export function usePaged<Item>(key: QueryKey, read: (cursor: string | undefined) => Promise<Page<Item>>) {
  const list = hashKey(key);
  const [place, setPlace] = useState({ list, cursors: [] as string[] });
  if (place.list !== list) setPlace({ list, cursors: [] });
  const cursors = place.list === list ? place.cursors : [];
  const cursor = cursors.at(-1);
  const query = useQuery<Page<Item>>({
    queryKey: [...key, { cursor }],
    queryFn: () => read(cursor),
    placeholderData: (before) => before,
  });
  const next = query.data?.next;
  const go = (to: string[]) => () => {
    if (!query.isPlaceholderData) setPlace({ list, cursors: to });
  };
  const paging: Paging = {
    number: cursors.length + 1,
    previous: cursor === undefined ? undefined : go(cursors.slice(0, -1)),
    next: next ? go([...cursors, next]) : undefined,
  };
  return { query, paging };
}

export function Pager({ paging: { number, previous, next } }: { paging: Paging }) {
  if (!previous && !next) return null;
  return (
    <Group justify="center" p="sm">
      <Button variant="default" size="xs" disabled={!previous} onClick={previous}>
        Previous
      </Button>
      <Text size="sm" c="dimmed" aria-live="polite">
        Page {number}
      </Text>
      <Button variant="default" size="xs" disabled={!next} onClick={next}>
        Next
      </Button>
    </Group>
  );
}
