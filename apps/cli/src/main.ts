import { Argument, Command } from 'commander';
import { start } from './launcher/start';
import { type AppName, appNames } from './processes/app-program';

const program = new Command('waypost').description('A self-hosted, event-sourced redirect platform');

program
  .command('start')
  .description('run the whole platform, or one app alone; settings come from the environment')
  .addArgument(new Argument('[app]', 'the one app to run, on DATABASE_URL and REDIS_URL').choices(appNames))
  .action(async (app: AppName | undefined) => {
    process.exitCode = await start(app);
  });

await program.parseAsync();
