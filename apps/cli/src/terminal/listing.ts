import { note, printTable, waitForDrain, write } from './output';
import { printableJson } from './printable';
import type { Cell } from './table';

export interface Listing<Item> {
  json?: boolean;
  columns: Record<string, (item: Item) => Cell>;
  /** The message that replaces an empty table. */
  none: string;
}

const rowsPerBlock = 1000;

/** Prints a list of any length as it arrives: as one JSON array, or as a table that is aligned again for each block. */
export async function printListing<Item>(items: AsyncIterable<Item>, listing: Listing<Item>): Promise<void> {
  if (listing.json) return printArray(items);
  const cells = Object.values(listing.columns);
  let headings = Object.keys(listing.columns);
  let rows: Cell[][] = [];
  for await (const item of items) {
    if (rows.length === rowsPerBlock) {
      printTable(headings, rows);
      [headings, rows] = [[], []];
      await waitForDrain();
    }
    rows.push(cells.map((cell) => cell(item)));
  }
  if (rows.length === 0) note(listing.none);
  else printTable(headings, rows);
}

async function printArray(items: AsyncIterable<unknown>): Promise<void> {
  let started = false;
  for await (const item of items) {
    write(`${started ? ',' : '['}\n  ${printableJson(item)}`);
    started = true;
    await waitForDrain();
  }
  write(started ? '\n]\n' : '[]\n');
}
