import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { printAdminKey } from './admin-key';
import { parts, rebuild } from './rebuild';
import { verify } from './verify';

/** The commands with heavy dependencies load their code only when they are run. */
export function addOperations(program: Command): void {
  program
    .command('rebuild')
    .description('rebuild the routes, the link list and the statistics, without disturbing visitors')
    .addArgument(new Argument('[parts...]', 'only these').choices(parts))
    .addOption(patienceOption())
    .action(rebuild);

  program
    .command('verify')
    .description('compare the routes and the link list with the event log, and repair them')
    .option('--dry-run', 'only look; exits with 1 if anything is amiss')
    .option('--json', 'print the report as JSON')
    .addOption(patienceOption())
    .action(verify);

  program
    .command('backup')
    .description("write all of the installation's data to a file, running or not")
    .argument('<file>')
    .option('--force', 'replace the file if it exists')
    .action(async (file: string, options: { force?: boolean }) => {
      await (await import('./backup')).backup(file, options);
    });

  program
    .command('restore')
    .description('load a backup into an empty installation, running or not')
    .argument('<file>')
    .action(async (file: string) => {
      await (await import('./backup')).restore(file);
    });

  program
    .command('reset-password')
    .description('give a person a new password, and print it')
    .argument('<name>')
    .option('--stdin', 'read the new password from standard input')
    .action(async (name: string, options: { stdin?: boolean }) => {
      await (await import('./reset-password')).resetPassword(name, options);
    });

  program
    .command('admin-key')
    .description('print the admin key of the installation on the data folder')
    .action(printAdminKey);
}

function patienceOption(): Option {
  return new Option('--patience <seconds>', 'stop waiting after this long without progress')
    .default(300)
    .argParser((text) => {
      if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1.');
      return Number(text);
    });
}
