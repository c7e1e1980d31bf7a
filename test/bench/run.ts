import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { Argument, Command, InvalidArgumentError } from 'commander';
import type { Benchmark, Options } from './benchmark';

const known = readdirSync(new URL('.', import.meta.url)).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);

const upTo = (max: number) => (text: string) => {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${max}.`);
};

await new Command('npm run bench --')
  .addArgument(new Argument('[names...]', 'the benchmarks to run').choices(known).default(known, 'all'))
  .option('--rounds <count>', 'measured rounds', upTo(25), 7)
  .option('--seconds <count>', 'length of a round', upTo(30), 3)
  .action(async (names: string[], options: Options) => {
    console.log(`Node ${process.versions.node}, ${availableParallelism()} × ${cpus()[0]?.model}`);
    for (const name of names) {
      console.log(`\n${name}`);
      const benchmark: Benchmark = (await import(`./${name}.bench.ts`)).default;
      for (const failure of await benchmark(options)) {
        console.error(`FAILED: ${failure}`);
        process.exitCode = 1;
      }
    }
  })
  .parseAsync();
