import { setTimeout as sleep } from 'node:timers/promises';
import { Installation, processNames } from '../launcher/launch';
import { median, type Options, printRow, sum } from './benchmark';
import { checkTarget, timed } from './compare';
import { createLinks } from './traffic';
import { cpuMs } from './usage';

const npmStart = ['npm', 'start'];
const settlingMs = 30_000;
/** The period of the slowest polls. */
const idleMs = 20_000;

/** How long a warm `npm start` takes, and what the platform with its servers then uses while nobody asks for anything. */
export default async function idle({ rounds }: Options): Promise<string[]> {
  const installation = await Installation.create();
  try {
    let launch = await installation.launch({}, npmStart).ready();
    await createLinks(installation.client, 1000);
    const starts: number[] = [];
    for (let round = 1; round <= rounds; round++) {
      await launch.stop('SIGTERM', 'group');
      starts.push((await timed(async () => (launch = await installation.launch({}, npmStart).ready()))) / 1000);
    }

    await sleep(settlingMs);
    const pids = [launch.pid, ...installation.pids()];
    printRow('all', ...processNames);
    const wholes: number[] = [];
    for (let round = 1; round <= rounds; round++) {
      const before = pids.map(cpuMs);
      const elapsed = await timed(() => sleep(idleMs));
      const shares = pids.map((pid, at) => (100 * (cpuMs(pid) - before[at]!)) / elapsed);
      printRow(...shares.map((share) => `${share.toFixed(2)}%`));
      wholes.push(shares[0]!);
    }
    checkTarget(
      'Percent of a core, on average, with the garbage collections that follow a start',
      sum(wholes) / rounds,
    );
    return [
      ...checkTarget('Seconds until a warm start is ready', median(starts), { most: 5.5 }),
      ...checkTarget('Percent of a core when idle', median(wholes), { most: 2 }),
    ];
  } finally {
    await installation.remove();
  }
}
