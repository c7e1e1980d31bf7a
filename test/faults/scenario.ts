import { eventually } from '../support/eventually';
import type { ProcessName } from '../support/platform';
import { findViolations } from './checker';
import { LONG_WAIT_MS, readFinalState } from './final-state';
import type { Command } from './history';
import { Recorder } from './recorder';
import { projectors, type Deployment } from './deployment';
import { SeededRandom, startTraffic } from './traffic';

/** One fault under traffic, from a healthy platform to the list of violations. */
export class Scenario extends Recorder {
  readonly random = new SeededRandom(expect.getState().currentTestName ?? '');

  /** Returns the violations of the guarantees. `fault` undoes what it did before it returns. */
  static async run(
    deployment: Deployment,
    fault: (scenario: Scenario) => Promise<unknown>,
    waitMs = 25_000,
  ): Promise<string[]> {
    const scenario = new Scenario(deployment);
    await scenario.restore();
    const [cached, edited] = [await scenario.liveLink('command'), await scenario.liveLink('command-2')];
    // The first lookup is not cached if the link's invalidation message overtakes it.
    for (let round = 0; round < 2; round++) await scenario.visitAll(cached.key);
    scenario.history.cached.push(cached.key);

    const stop = startTraffic(scenario, edited);
    try {
      await scenario.randomMoment();
      await fault(scenario);
      await scenario.recovered();
      await scenario.visits(20);
    } finally {
      await stop();
    }
    return findViolations(scenario.history, await readFinalState(deployment.platform, scenario, waitMs));
  }

  /** Waits until traffic has made this many more visits. */
  async visits(count: number): Promise<void> {
    const wanted = this.history.visits.length + count;
    await eventually(() => expect(this.history.visits.length).toBeGreaterThanOrEqual(wanted), LONG_WAIT_MS);
  }

  randomMoment(): Promise<void> {
    return this.visits(20 + this.random.below(60));
  }

  liveLink(process: keyof Deployment['commands']): Promise<Command> {
    return eventually(async () => {
      const created = await this.create(process, this.newKey());
      expect(created.status).toBe(201);
      return created;
    }, LONG_WAIT_MS);
  }

  /** Waits until links go live through both command apps, and both redirect apps are ready. */
  async recovered(): Promise<void> {
    await Promise.all([this.liveLink('command'), this.liveLink('command-2')]);
    for (const client of Object.values(this.deployment.redirects)) await client.expectVisit('/-/readyz', 200);
  }

  /** Kills them all at once, runs `meanwhile`, and starts them again. */
  async crash(names: readonly ProcessName[], meanwhile: () => Promise<unknown> = () => this.visits(20)): Promise<void> {
    const { platform } = this.deployment;
    const ends = names.map((process) => this.exempt({ kind: 'killed', process }));
    await Promise.all(names.map((name) => platform.kill(name)));
    await meanwhile();
    await Promise.all(names.map((name) => platform.start(name)));
    for (const end of ends) end();
  }

  /** Allows the failures that are expected without Redis, from now until the platform has recovered from `fault`. */
  async withoutRedis(fault: () => Promise<unknown>): Promise<void> {
    const end = this.exempt({ kind: 'redis-away' });
    await fault();
    await this.recovered();
    end();
  }

  /** Undoes every fault, so that a scenario that failed halfway does not fail the next. */
  private async restore(): Promise<void> {
    const { platform, network, commands, redirects } = this.deployment;
    for (const proxy of Object.values(network)) proxy.heal();
    const names = ['postgres', 'redis', ...projectors, ...Object.keys({ ...commands, ...redirects })] as ProcessName[];
    await Promise.all(names.map((name) => platform.kill(name, 'SIGCONT').then(() => platform.start(name))));
    // With this, the guarantees let a crash of Redis lose nothing.
    await platform.redis.config('SET', 'appendfsync', 'always', 'maxmemory', '0');
    await this.recovered();
  }
}

export async function expectGuarantees(...plan: Parameters<typeof Scenario.run>): Promise<void> {
  expect((await Scenario.run(...plan)).slice(0, 20)).toEqual([]);
}

/** The visits whose clicks are in these entries of the click stream. */
export function visitsIn(entries: unknown): string[] {
  return JSON.stringify(entries).match(/(?<=utm_content=)[\w-]+/g) ?? [];
}
