import type { Command } from 'commander';
import { addExplain } from './explain';
import { addExport } from './export';
import { addImport } from './import';
import { addKeys } from './keys';
import { addLinks } from './links';
import { addRules } from './rules';
import { addShorten } from './shorten';
import { addStats } from './stats';
import { addStatus } from './status';

const helpFooter = `
The commands talk to the Waypost that runs on this machine's data folder (WAYPOST_DATA_DIR).
For another, set WAYPOST_API_URL and WAYPOST_API_KEY. "waypost help <command>" has examples.

Exit codes:
   0  done
   1  refused, or used wrongly
  65  done in part: some lines were refused
  69  Waypost is not running, cannot be reached or is busy
  77  the key is unknown, or may not do this
  78  a bad setting`;

/** Values such as a role or a format are passed on unchecked. The API validates them, and its errors name the choices. */
export function addApiCommands(program: Command): void {
  const all = [addShorten, addLinks, addStats, addRules, addExplain, addImport, addExport, addKeys, addStatus];
  for (const add of all) add(program);
  program.addHelpText('after', helpFooter);
}
