import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { seed } from '../support/arbitraries';
import type { Command } from './history';
import type { Recorder } from './recorder';

const maxRounds = 5000;
const commandApps = ['command', 'command-2'] as const;

/** Choices that depend only on the seed and the name. */
export class SeededRandom {
  private draws = 0;

  constructor(private readonly name: string) {}

  below(limit: number): number {
    return createHash('sha256').update(`${seed} ${this.name} ${this.draws++}`).digest().readUInt32BE() % limit;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }
}

/** Creates, races, edits and visits on every process. The returned function ends that, and waits for the answers. */
export function startTraffic(recorder: Recorder, edited: Command): () => Promise<unknown> {
  const { cached } = recorder.history;
  const made = [edited.key];
  let running = true;

  const loop = async (name: string, pauseMs: number, round: (random: SeededRandom) => Promise<unknown>) => {
    const random = new SeededRandom(name);
    for (let rounds = 0; running && rounds < maxRounds; rounds++) {
      await round(random);
      await sleep(random.below(2 * pauseMs));
    }
  };

  /** Asks until it has a clear answer, as a careful client does, and sometimes once more. */
  const create = async (random: SeededRandom, key: string) => {
    const url = recorder.newUrl();
    for (let tries = 0; tries < maxRounds; tries++) {
      const { status = 503, link } = await recorder.create(random.pick(commandApps), key, url);
      if (link) await recorder.visitAll(key.toLowerCase());
      if (!running || (status !== 503 && random.below(4) > 0)) return;
      await sleep(25);
    }
  };

  const loops = Promise.all([
    loop('creates', 60, async (random) => {
      const key = recorder.newKey();
      // This caches a 404, which must not hide the link.
      await recorder.visitAll(key);
      await create(random, key);
      made.push(key);
    }),
    loop('races', 150, (random) => {
      const key = recorder.newKey();
      return Promise.all([key, key, key.toUpperCase()].map((spelling) => create(random, spelling)));
    }),
    ...commandApps.map((process) => loop(process, 100, () => recorder.edit(process, edited))),
    ...(['redirect', 'redirect-2'] as const).map((process) =>
      loop(process, 10, (random) => recorder.visit(process, random.pick(random.pick([cached, made, [edited.key]])))),
    ),
  ]);
  return () => {
    running = false;
    return loops;
  };
}
