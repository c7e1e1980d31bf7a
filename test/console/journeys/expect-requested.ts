import type { Page } from '../../support/browser';
import { eventually } from '../../support/eventually';

/** Expects that the page has requested an API path since it was loaded, always with this value of the parameter. */
export async function expectRequested(page: Page, path: string, parameter: string, value: number): Promise<void> {
  await eventually(async () => {
    const urls = await page.evaluate<string[]>(`performance.getEntriesByType('resource').map(({ name }) => name)`);
    const requests = urls.map((url) => new URL(url)).filter(({ pathname }) => pathname === path);
    expect([...new Set(requests.map(({ searchParams }) => searchParams.get(parameter)))]).toEqual([String(value)]);
  }, 30_000);
}
