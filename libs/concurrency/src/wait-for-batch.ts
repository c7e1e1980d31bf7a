import { setImmediate as nextTurn } from 'node:timers/promises';

const maxTurns = 8;

/**
 * Waits until a batch has its preferred size, or until a turn of the event loop adds nothing to it, so a lone request
 * is not delayed. A socket write costs as much as several requests, and larger batches need fewer writes.
 */
export async function waitForBatch(sizeOf: () => number, preferredSize: number): Promise<void> {
  await nextTurn();
  for (let turns = 1; turns < maxTurns && sizeOf() < preferredSize; turns++) {
    const before = sizeOf();
    await nextTurn();
    if (sizeOf() === before) return;
  }
}
