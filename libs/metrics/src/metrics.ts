import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { withProbeTimeout } from './probe-timeout';

/** This process's metrics. */
export const registry = new Registry();

interface Description {
  name: string;
  help: string;
  /** With a label, a reading has a number for each label value. The values must be few, and never user input. */
  label?: string;
  /** How the values of several workers are combined. By default they are summed. */
  aggregator?: 'min' | 'max';
}

type Reading = number | Record<string, number>;
type Read = () => Reading | Promise<Reading>;

/** Registers a gauge that is read at each scrape, and costs nothing in between. A failed reading is left out. */
export function registerGauge(description: Description, read: Read): void {
  report(Gauge, description, read);
}

/** The same for a counter. */
export function registerCounter(description: Description, read: Read): void {
  report(Counter, description, read);
}

function report(Kind: typeof Gauge | typeof Counter, { label, ...description }: Description, read: Read): void {
  const probe = withProbeTimeout(read);
  const metric: Gauge | Counter = new Kind({
    ...description,
    labelNames: label === undefined ? [] : [label],
    registers: [registry],
    collect: async () => {
      const reading = await probe().catch(() => ({}));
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
