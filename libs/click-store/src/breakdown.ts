import { clickStoreLimits } from './limits';

/** A flat list of pairs: value, clicks, value, clicks, and so on. */
export type StoredBreakdown = (string | number)[];

export interface BreakdownRow {
  value: string;
  clicks: number;
}

/** The value of clicks that have none, such as those without a referrer. */
const absent = '';

/** Counts clicks by value. Past `capacity`, some values are evicted, and their clicks are reported as "other". */
export class Breakdown {
  private absentClicks = 0;
  /** Created lazily, because most breakdowns never get a value. Once it is full, it is in order of last use. */
  private counts: Map<string, number> | undefined;

  constructor(private readonly capacity: number) {}

  add(value: string | null, clicks: number): void {
    if (value === null || value === absent) {
      this.absentClicks += clicks;
      return;
    }
    const counts = (this.counts ??= new Map<string, number>());
    const before = counts.get(value) ?? 0;
    if (counts.size >= this.capacity) counts.delete(value);
    counts.set(value, before + clicks);
    if (counts.size > clickStoreLimits.trimFactor * this.capacity) this.trim();
  }

  merge(stored: StoredBreakdown): void {
    for (let index = 0; index < stored.length; index += 2) {
      this.add(stored[index] as string, stored[index + 1] as number);
    }
  }

  toJSON(): StoredBreakdown {
    this.trim();
    const stored: StoredBreakdown = this.absentClicks > 0 ? [absent, this.absentClicks] : [];
    this.counts?.forEach((clicks, value) => stored.push(value, clicks));
    return stored;
  }

  /** The `top` largest values, the clicks without a value, and "other" for the rest of `total`. Largest first. */
  rows(total: number, top: number, absentName: string): BreakdownRow[] {
    const all = [...(this.counts ?? [])].map(([value, clicks]) => ({ value, clicks }));
    // A real value with the same name as one of the two special rows is merged into that row.
    const unnamed = this.absentClicks + (this.counts?.get(absentName) ?? 0);
    const named = all.filter(({ value }) => value !== absentName && value !== 'other');
    const rows = [...named.sort(largestFirst).slice(0, top), { value: absentName, clicks: unnamed }];
    rows.push({ value: 'other', clicks: total - clicksOf(rows) });
    return rows.filter((row) => row.clicks > 0).sort(largestFirst);
  }

  /** Some room goes to the latest values. Otherwise a value that becomes popular late could never get in. */
  private trim(): void {
    const { counts, capacity } = this;
    if (!counts || counts.size <= capacity) return;
    const recent = Math.floor(capacity * clickStoreLimits.latestValuesShare);
    const older = [...counts].slice(0, -recent);
    for (const [value] of older.sort((a, b) => b[1] - a[1]).slice(capacity - recent)) counts.delete(value);
  }
}

export function clicksOf(rows: { clicks: number }[]): number {
  return rows.reduce((sum, row) => sum + row.clicks, 0);
}

function largestFirst(a: BreakdownRow, b: BreakdownRow): number {
  return b.clicks - a.clicks || (a.value < b.value ? -1 : 1);
}
