import { Argument, Command } from 'commander';
import { addApiCommands } from './commands';
import { addOperations } from './operations/commands';
import { type AppName, appNames } from './processes/app-program';
import { reportFailure } from './terminal/failure';
import { safeOutput } from './terminal/usage';

// Once standard error is closed, there is nowhere to report that.
process.stderr.on('error', () => undefined);

const program = new Command('waypost')
  .description('A self-hosted, event-sourced redirect platform')
  .configureOutput(safeOutput);

program
  .command('start')
  .description('run the whole platform, or one app alone; settings come from the environment')
  .addArgument(new Argument('[app]', 'the one app to run, on DATABASE_URL and REDIS_URL').choices(appNames))
  .action(async (app: AppName | undefined) => {
    // Loaded only now, so that the other commands start without it.
    const { start } = await import('./launcher/start');
    process.exitCode = await start(app);
  });

addApiCommands(program);
addOperations(program);

await program.parseAsync().catch(reportFailure);
