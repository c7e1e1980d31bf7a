import type { Page } from '../../support/browser';
import { eventually } from '../../support/eventually';

/** Expects that the page, since it was loaded, has asked an API path with this number as a parameter, and no other. */
export async function expectAsked(page: Page, path: string, parameter: string, value: number): Promise<void> {
  await eventually(async () => {
    const urls = await page.evaluate<string[]>(`performance.getEntriesByType('resource').map(({ name }) => name)`);
    const asked = urls.map((url) => new URL(url)).filter(({ pathname }) => pathname === path);
    expect([...new Set(asked.map(({ searchParams }) => searchParams.get(parameter)))]).toEqual([String(value)]);
  }, 30_000);
}
