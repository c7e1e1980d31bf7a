import { setImmediate as nextTurn } from 'node:timers/promises';

const mostTurns = 8;

/**
 * Waits for a batch to fill, until it has `enough` or a turn of the event loop brings nothing further. So a lone request
 * waits for nobody. A write to a socket costs as much as several requests, and this makes them fewer.
 */
export async function gather(sizeOf: () => number, enough: number): Promise<void> {
  await nextTurn();
  for (let turns = 1; turns < mostTurns && sizeOf() < enough; turns++) {
    const before = sizeOf();
    await nextTurn();
    if (sizeOf() === before) return;
  }
}
