import { randomBytes } from 'node:crypto';
import type { Person, WaypostClient } from '@waypost/client';
import { foldName, limits } from '@waypost/domain';
import { connect, pageSize } from '../api/connect';
import { Failure } from '../terminal/failure';
import { note, print } from '../terminal/output';

const maxNamesShown = 10;

/** The password is never an argument, which other users could read. */
export async function resetPassword(name: string, { stdin = false }): Promise<void> {
  const api = connect();
  const person = await personNamed(api, name);
  const password = stdin ? await firstLine() : randomBytes(18).toString('base64url');
  await api.updatePerson(person.id, { password });
  note(`${person.name} is signed out everywhere, and has a new password${stdin ? '' : ':'}`);
  if (!stdin) print(password);
}

async function personNamed(api: WaypostClient, name: string): Promise<Person> {
  const admins: string[] = [];
  for await (const person of api.listPeople({ limit: pageSize }).items()) {
    if (foldName(person.name) === foldName(name)) return person;
    if (person.role === 'admin' && admins.length < maxNamesShown) admins.push(person.name);
  }
  const hint =
    admins.length > 0 ? `Admins: ${admins.join(', ')}` : 'There is no admin yet: a start prints the address for that';
  throw new Failure(`Nobody is named ${name}. ${hint}`);
}

async function firstLine(): Promise<string> {
  let text = '';
  for await (const chunk of process.stdin.setEncoding('utf8') as AsyncIterable<string>) {
    text += chunk;
    if (text.includes('\n') || text.length > 2 * limits.password) break;
  }
  return text.split(/\r?\n/, 1).join('');
}
