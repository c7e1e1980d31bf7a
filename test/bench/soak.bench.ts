import { median, printRow } from './benchmark';
import { checkTarget } from './compare';
import { createLinks } from './traffic';
import { memoryMb } from './usage';
import { Visitors } from './visitors';
import { behindProxy, withPlatform } from './with-platform';
import { checkAnswers, type Load, visitUnknownKeys } from './wrk';

/** More than a redirect process caches. */
const links = 150_000;
const minutes = Number(process.env.BENCH_MINUTES ?? 10);

/** The whole platform under popular keys, all keys and unknown keys in turn. The redirect process's memory must be flat. */
export default function soak(): Promise<string[]> {
  return withPlatform(behindProxy, async (platform, later) => {
    await createLinks(platform.client, links);
    const visitors = new Visitors(platform, links);
    later(() => visitors.close());
    const pid = platform.pid('redirect')!;
    const unknown: Load[] = [];
    const phases = [
      () => visitors.varied(8),
      () => visitors.uniform(4),
      async () => unknown.push(await visitUnknownKeys(platform.client.target.visitorPort, 8)),
    ];

    printRow('minute', 'median MB');
    const byMinute: number[] = [];
    for (let minute = 1; minute <= minutes; minute++) {
      const readings: number[] = [];
      for (const phase of [...phases, ...phases, ...phases]) {
        await phase();
        readings.push(memoryMb(pid));
      }
      byMinute.push(median(readings));
      printRow(minute, median(readings).toFixed(0));
    }
    const third = Math.ceil(minutes / 3);
    const growth = median(byMinute.slice(-third)) / median(byMinute.slice(Math.min(1, minutes - 1), 1 + third));
    return [
      ...checkTarget('Peak memory in MB', memoryMb(pid, 'VmHWM'), { most: 200 }),
      ...checkTarget('The last minutes against the first', growth, { most: 1.1 }),
      ...checkAnswers(unknown),
      ...(await visitors.check()),
    ];
  });
}
