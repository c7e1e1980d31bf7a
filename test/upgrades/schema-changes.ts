import { isDeepStrictEqual } from 'node:util';

/** Clients write requests and read answers, so a request may only allow more, and an answer only less. */
export type Side = 'request' | 'answer';

const lowerBounds = ['minimum', 'minLength', 'minItems', 'minProperties'];
const upperBounds = ['maximum', 'maxLength', 'maxItems', 'maxProperties'];
const constraints = ['pattern', 'format', 'multipleOf', 'uniqueItems', 'exclusiveMinimum', 'exclusiveMaximum', 'not'];

/** Releases up to 0.2.0 matched these patterns in any case, but their documents could not show the `i` flag. */
const correctedPatterns = new Map([
  ['^[a-z]{2,3}(-[a-z0-9]{1,8}){0,4}$', '^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,4}$'],
  ['^(?!uk)[a-z]{2}$', '^(?![Uu][Kk])[A-Za-z]{2}$'],
  ['^[a-z]{2}$', '^[A-Za-z]{2}$'],
  ['^[a-z_][\\w-]{0,99}$', '^[A-Za-z_][\\w-]{0,99}$'],
]);

/** Finds what breaks a client between two versions of the schemas in an OpenAPI 3.0 document. */
export class SchemaChanges {
  private readonly inProgress = new Set<string>();

  constructor(
    private readonly documents: { before: any; after: any },
    private readonly side: Side,
  ) {}

  between(before: any, after: any, at: string): string[] {
    // A recursive schema is already being compared further up.
    const pair = before.$ref && after.$ref && `${before.$ref} ${after.$ref}`;
    if (this.inProgress.has(pair)) return [];
    if (pair) this.inProgress.add(pair);
    const [was, is] = [variantsOf(before, this.documents.before), variantsOf(after, this.documents.after)];
    // Every variant that can be sent needs a variant that accepts it. The closest match explains what is wrong.
    const changes =
      this.side === 'request'
        ? was.flatMap((variant) => closestMatch(is.map((other) => this.compare(variant, other, at))))
        : is.flatMap((variant) => closestMatch(was.map((other) => this.compare(other, variant, at))));
    this.inProgress.delete(pair);
    return changes;
  }

  private compare(was: any, is: any, at: string): string[] {
    const [sent, accepted] = this.side === 'request' ? [was, is] : [is, was];
    if (accepted.type && accepted.type !== sent.type && !(accepted.type === 'number' && sent.type === 'integer')) {
      return [`${at}: was ${was.type ?? 'anything'}, is ${is.type ?? 'anything'}`];
    }
    const own = this.side === 'request' ? narrowings(was, is) : [];
    if (sent.nullable && accepted.type && !accepted.nullable)
      own.push(was.nullable ? 'null is refused' : 'may be null');
    if (this.side === 'answer' && was.format && was.format !== is.format) own.push('format changed');
    const changes = own.map((change) => `${at}: ${change}`);

    for (const name of accepted.required ?? []) {
      if (sent.required?.includes(name) || (this.side === 'answer' && !is.properties?.[name])) continue;
      changes.push(`${at}.${name}: ${this.side === 'request' ? 'newly required' : 'may be absent'}`);
    }
    for (const [name, field] of Object.entries(was.properties ?? {})) {
      const now = is.properties?.[name];
      changes.push(...(now ? this.between(field, now, `${at}.${name}`) : [`${at}.${name}: removed`]));
    }
    for (const inner of ['items', 'additionalProperties']) {
      if (was[inner] === false || is[inner] === false || !(was[inner] || is[inner])) continue;
      changes.push(...this.between(was[inner] ?? {}, is[inner] ?? {}, `${at}[]`));
    }
    return changes;
  }
}

function narrowings(was: any, is: any): string[] {
  const refused = is.enum ? (was.enum ?? ['any other value']).filter((value: any) => !is.enum.includes(value)) : [];
  return [
    ...refused.map((value: any) => `${value} is refused`),
    ...lowerBounds.filter((key) => is[key] > (was[key] ?? -Infinity)).map((key) => `${key} raised`),
    ...upperBounds.filter((key) => is[key] < (was[key] ?? Infinity)).map((key) => `${key} lowered`),
    ...constraints.filter((key) => is[key] && !isDeepStrictEqual(is[key], was[key])).map((key) => `${key} changed`),
    ...(is.alsoPatterns ?? []).filter((text: string) => !was.alsoPatterns?.includes(text)).map(() => 'pattern added'),
    ...('default' in was && !isDeepStrictEqual(was.default, is.default) ? ['default changed'] : []),
    ...(is.additionalProperties === false && was.additionalProperties !== false ? ['other fields are refused'] : []),
  ];
}

/** Expands references and combinators into plain variants. A valid value matches one of them. */
function variantsOf({ $ref, allOf = [], anyOf, oneOf, ...own }: any, document: any): any[] {
  if (own.pattern) own.pattern = correctedPatterns.get(own.pattern) ?? own.pattern;
  const named = $ref ? [document.components.schemas[$ref.split('/').at(-1)]] : [];
  const choices = [...named, ...allOf].map((part) => variantsOf(part, document));
  if (anyOf ?? oneOf) choices.push((anyOf ?? oneOf).flatMap((part: any) => variantsOf(part, document)));
  return choices.reduce(
    (variants, parts) => variants.flatMap((variant) => parts.map((part) => merged(variant, part))),
    [own],
  );
}

function merged(a: any, b: any): any {
  return {
    ...b,
    ...a,
    properties: { ...a.properties, ...b.properties },
    required: [a, b].flatMap((schema) => schema.required ?? []),
    alsoPatterns: [
      ...(a.alsoPatterns ?? []),
      ...(b.alsoPatterns ?? []),
      ...(a.pattern && b.pattern ? [b.pattern] : []),
    ],
  };
}

function closestMatch(candidates: string[][]): string[] {
  return candidates.sort((a, b) => a.length - b.length)[0] ?? [];
}
