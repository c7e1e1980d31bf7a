import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { withProbeTimeout } from './probe-timeout';

/** This process's metrics. */
export const registry = new Registry();

interface Description {
  name: string;
  help: string;
  /** With a label, a reading holds a number for each of its values. They must be few, and never a user's text. */
  label?: string;
  /** How the values of several workers become one. They are added up unless this says otherwise. */
  aggregator?: 'min' | 'max';
}

type Reading = number | Record<string, number>;
type Read = () => Reading | Promise<Reading>;

/** A value that is read at each scrape, and costs nothing in between. One that cannot be read is left out. */
export function reportGauge(description: Description, read: Read): void {
  report(Gauge, description, read);
}

/** The same for a total that only grows. */
export function reportCounter(description: Description, read: Read): void {
  report(Counter, description, read);
}

function report(Kind: typeof Gauge | typeof Counter, { label, ...description }: Description, read: Read): void {
  const ask = withProbeTimeout(read);
  const metric: Gauge | Counter = new Kind({
    ...description,
    labelNames: label === undefined ? [] : [label],
    registers: [registry],
    collect: async () => {
      const reading = await ask().catch(() => ({}));
      metric.reset();
      if (typeof reading === 'number') metric.inc(reading);
      else if (label === undefined) metric.remove({});
      else for (const [name, value] of Object.entries<number>(reading)) metric.inc({ [label]: name }, value);
    },
  });
}

export function counter<Label extends string>(name: string, help: string, labelNames: Label[]): Counter<Label> {
  return new Counter({ name, help, labelNames, registers: [registry] });
}

export function histogram<Label extends string>(
  name: string,
  help: string,
  labelNames: Label[],
  buckets: number[],
): Histogram<Label> {
  return new Histogram({ name, help, labelNames, buckets, registers: [registry] });
}
