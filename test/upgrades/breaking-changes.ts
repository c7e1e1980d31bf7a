import { SchemaChanges, type Side } from './schema-changes';

const roles = [undefined, 'viewer', 'author', 'editor', 'admin'];

/** Release 0.2.0 described the JSON export as a string, but sent the same object as today. */
const corrections = ['GET /v1/exports answer 200: was string, is object'];

/** Lists the changes between two OpenAPI documents that would break a client written against the first. */
export function breakingChanges(before: any, after: any): string[] {
  const schemas = (side: Side, was: any, is: any, at: string) =>
    new SchemaChanges({ before, after }, side).between(was ?? {}, is ?? {}, at);

  const contents = (side: Side, was: any, is: any, at: string) =>
    compareEntries(was?.content, is?.content, `${at} as`, (old, now) => schemas(side, old.schema, now.schema, at));

  const operation = (was: any, is: any, route: string) => {
    const [inputs, inputsNow] = [parametersOf(was), parametersOf(is)];
    const newlyRequired = Object.keys(inputsNow).filter((name) => inputsNow[name].required && !inputs[name]?.required);
    if (is.requestBody?.required && !was.requestBody?.required) newlyRequired.push('body');
    return [
      ...newlyRequired.map((name) => `${route} ${name}: newly required`),
      ...(roles.indexOf(is['x-role']) > roles.indexOf(was['x-role']) ? [`${route}: needs a higher role`] : []),
      ...compareEntries(inputs, inputsNow, route, (old, now, at) =>
        schemas('request', onTheWire(old), onTheWire(now), at),
      ),
      ...contents('request', was.requestBody, is.requestBody, `${route} body`),
      ...compareEntries(was.responses, is.responses, `${route} answer`, (old, now, at) =>
        contents('answer', old, now, at),
      ),
    ];
  };
  return compareEntries(operationsOf(before), operationsOf(after), '', operation).filter(
    (change) => !corrections.includes(change),
  );
}

/** Every entry must still be there, and is then compared. */
function compareEntries(was: any, is: any, at: string, compare: (was: any, is: any, at: string) => string[]): string[] {
  return Object.entries(was ?? {}).flatMap(([name, entry]) => {
    const place = `${at} ${name}`.trim();
    return is?.[name] ? compare(entry, is[name], place) : [`${place}: removed`];
  });
}

/** In a query, a boolean is the text "true" or "false". */
function onTheWire({ in: place, schema }: any): any {
  if (place !== 'query' || schema?.type !== 'boolean') return schema;
  const text = { ...schema, type: 'string', enum: (schema.enum ?? [true, false]).map(String) };
  return 'default' in schema ? { ...text, default: String(schema.default) } : text;
}

function operationsOf(document: any): Record<string, any> {
  return Object.fromEntries(
    Object.entries<any>(document.paths).flatMap(([path, item]) =>
      Object.entries(item).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
    ),
  );
}

function parametersOf(operation: any): Record<string, any> {
  return Object.fromEntries((operation.parameters ?? []).map((given: any) => [`${given.in} ${given.name}`, given]));
}
