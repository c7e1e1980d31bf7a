import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { seed } from '../support/arbitraries';
import type { Command } from './history';
import type { Recorder } from './recorder';

const maxRounds = 5000;
const commandApps = ['command', 'command-2'] as const;

/** Choices that depend only on the seed and the name. */
export class Dice {
  private throws = 0;

  constructor(private readonly name: string) {}

  below(limit: number): number {
    return createHash('sha256').update(`${seed} ${this.name} ${this.throws++}`).digest().readUInt32BE() % limit;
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

  const loop = async (name: string, pauseMs: number, round: (dice: Dice) => Promise<unknown>) => {
    const dice = new Dice(name);
    for (let rounds = 0; running && rounds < maxRounds; rounds++) {
      await round(dice);
      await sleep(dice.below(2 * pauseMs));
    }
  };

  /** Asks until it has a clear answer, as a careful client does, and sometimes once more. */
  const create = async (dice: Dice, key: string) => {
    const url = recorder.newUrl();
    for (let tries = 0; tries < maxRounds; tries++) {
      const { status = 503, link } = await recorder.create(dice.pick(commandApps), key, url);
      if (link) await recorder.visitAll(key.toLowerCase());
      if (!running || (status !== 503 && dice.below(4) > 0)) return;
      await sleep(25);
    }
  };

  const loops = Promise.all([
    loop('creates', 60, async (dice) => {
      const key = recorder.newKey();
      // Leaves a remembered miss, which must not hide the link.
      await recorder.visitAll(key);
      await create(dice, key);
      made.push(key);
    }),
    loop('races', 150, (dice) => {
      const key = recorder.newKey();
      return Promise.all([key, key, key.toUpperCase()].map((spelling) => create(dice, spelling)));
    }),
    ...commandApps.map((process) => loop(process, 100, () => recorder.edit(process, edited))),
    ...(['redirect', 'redirect-2'] as const).map((process) =>
      loop(process, 10, (dice) => recorder.visit(process, dice.pick(dice.pick([cached, made, [edited.key]])))),
    ),
  ]);
  return () => {
    running = false;
    return loops;
  };
}
