import { importFormatLimits } from '../limits';
import type { SqlToken } from '../text/sql';
import { checkLength, UnreadableFile } from '../unreadable-file';

export interface InsertedRow {
  line: number;
  /** In lower case, if the INSERT or an earlier CREATE TABLE names them. */
  columns: string[] | undefined;
  values: string[];
  /** Some value is an expression. */
  computed: boolean;
}

/** The tokens between a pair of outermost parentheses, split at the commas. */
interface Group {
  line: number;
  items: SqlToken[][];
  length: number;
}

const tableKeys = /^(?:primary|key|unique|index|constraint|fulltext|spatial|foreign|check)$/i;
const maxTables = 1000;

/** The rows that a dump inserts into the tables whose names match. */
export async function* readInserts(batches: AsyncIterable<SqlToken[]>, wanted: RegExp): AsyncGenerator<InsertedRow[]> {
  const tables = new Map<string, string[]>();
  let statement = newStatement();
  let group: Group | undefined;
  let depth = 0;

  const close = ({ line, items }: Group, rows: InsertedRow[]): void => {
    const { verb, table, phase } = statement;
    const firstTokens = items.flatMap(([first]) => first ?? []);
    const names = (tokens: SqlToken[]): string[] => tokens.map(({ text }) => text.toLowerCase());
    if (phase === 'rows') {
      const values = items.map(valueOf);
      const columns = statement.columns ?? tables.get(table);
      rows.push({ line, columns, values: values.map((value) => value ?? ''), computed: values.includes(undefined) });
    } else if (verb !== 'create') statement.columns = names(firstTokens);
    else {
      const columns = firstTokens.filter(({ kind, text }) => kind === 'quoted' || !tableKeys.test(text));
      if (tables.size < maxTables) tables.set(table, names(columns));
      statement.phase = 'rest';
    }
  };

  for await (const tokens of batches) {
    const rows: InsertedRow[] = [];
    for (const token of tokens) {
      const punctuation = token.kind === 'punctuation' ? token.text : '';
      if (punctuation === ';') {
        if (group) throw truncated(group.line);
        [statement, depth] = [newStatement(), 0];
      } else if (punctuation === '(' && ++depth === 1) {
        const isWanted = statement.phase !== 'rest' && wanted.test(statement.table);
        group = isWanted ? { line: token.line, items: [[]], length: 0 } : undefined;
      } else if (punctuation === ')' && depth > 0 && --depth === 0) {
        if (group) close(group, rows);
        group = undefined;
      } else if (group) add(group, token, punctuation === ',' && depth === 1);
      else if (depth === 0 && punctuation === '') advance(statement, token);
      if (depth === 0 && statement.phase === 'rows') statement.rowExpectedAt = punctuation === ')' ? 0 : token.line;
    }
    yield rows;
  }
  if (group) throw truncated(group.line);
  if (statement.phase === 'rows' && statement.rowExpectedAt && wanted.test(statement.table))
    throw truncated(statement.rowExpectedAt);
}

interface Statement {
  verb: string;
  table: string;
  phase: 'head' | 'rows' | 'rest';
  columns?: string[];
  /** The line of a comma or VALUES that no row has followed yet. */
  rowExpectedAt?: number;
}

function newStatement(): Statement {
  return { verb: '', table: '', phase: 'head' };
}

/** The table is the last name before the first parenthesis or VALUES. */
function advance(statement: Statement, { kind, text }: SqlToken): void {
  const word = kind === 'word' ? text.toLowerCase() : '';
  if (statement.phase !== 'head') statement.phase = 'rest';
  else if (statement.verb === '') {
    statement.verb = word;
    if (!['insert', 'replace', 'create'].includes(word)) statement.phase = 'rest';
  } else if (word === 'values' || word === 'value') statement.phase = 'rows';
  else if (statement.verb === 'create' && (word === 'index' || word === 'trigger')) statement.phase = 'rest';
  else statement.table = text;
}

function add(group: Group, token: SqlToken, separates: boolean): void {
  group.length += token.text.length + importFormatLimits.sqlTokenCharacters;
  checkLength('A row', group.length, group.line);
  if (separates) group.items.push([]);
  else group.items.at(-1)?.push(token);
}

function valueOf(tokens: SqlToken[]): string | undefined {
  // A word such as _binary only names the character set of the text that follows.
  const [first, second, ...more] = tokens.filter(({ kind, text }) => kind !== 'word' || !/^(?:_\w+|n)$/i.test(text));
  if (!first || more.length > 0) return undefined;
  const fromHex = (digits: string): string => Buffer.from(digits, 'hex').toString();
  if (second) return /^x$/i.test(first.text) && second.kind === 'quoted' ? fromHex(second.text) : undefined;
  if (first.kind === 'quoted') return first.text;
  if (/^0x[\da-f]*$/i.test(first.text)) return fromHex(first.text.slice(2));
  return /^null$/i.test(first.text) ? '' : /^\d+$/.test(first.text) ? first.text : undefined;
}

function truncated(line: number): UnreadableFile {
  return new UnreadableFile('malformed-file', 'The dump is cut short or damaged: this statement does not end.', line);
}
