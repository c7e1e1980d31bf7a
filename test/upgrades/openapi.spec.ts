import { breakingChanges } from './breaking-changes';
import { fixtureNames, readPart } from './fixture';
import { documentOf } from './openapi';

it('breaks no client of an earlier release', () => {
  const current = documentOf();
  const changes = fixtureNames().flatMap((name) => breakingChanges(readPart(name, 'openapi'), current));
  expect(changes).toEqual([]);
});

describe('the check', () => {
  const released = readPart('0.1.0', 'openapi');
  const after = (change: (parts: any) => unknown): string => {
    const document = JSON.parse(JSON.stringify(released));
    change({ paths: document.paths, links: document.paths['/v1/links'], ...document.components.schemas });
    return breakingChanges(released, document).join('\n');
  };
  const text = { type: 'string' };

  it.each<[string, (parts: any) => unknown]>([
    ['GET /v1/tags: removed', ({ paths }) => delete paths['/v1/tags']],
    ['POST /v1/links answer 202: removed', ({ links }) => delete links.post.responses[202]],
    ['POST /v1/links: needs a higher role', ({ links }) => (links.post['x-role'] = 'editor')],
    ['query limit: removed', ({ links }) => links.get.parameters.shift()],
    ['query limit: newly required', ({ links }) => (links.get.parameters[0].required = true)],
    ['query limit: default changed', ({ links }) => (links.get.parameters[0].schema.default = 10)],
    ['query limit: minimum raised', ({ links }) => (links.get.parameters[0].schema.minimum = 2)],
    ['body as application/json: removed', ({ links }) => delete links.post.requestBody],
    ['body.title: removed', ({ NewLink }) => delete NewLink.properties.title],
    ['body.key: newly required', ({ NewLink }) => NewLink.required.push('key')],
    ['body.key: null is refused', ({ NewLink }) => delete NewLink.properties.key.nullable],
    ['body.url: maxLength lowered', ({ NewLink }) => (NewLink.properties.url.maxLength = 50)],
    ['body.tags[]: pattern changed', ({ NewLink }) => (NewLink.properties.tags.items.pattern = '^a')],
    ['body.syntax: path is refused', ({ NewRule }) => NewRule.properties.syntax.enum.pop()],
    ['body.action.type: gone is refused', ({ NewRule }) => NewRule.properties.action.oneOf.pop()],
    ['answer 201.warnings: removed', ({ Link }) => delete Link.properties.warnings],
    ['answer 201.id: may be absent', ({ Link }) => Link.required.shift()],
    ['answer 201.key: may be null', ({ Link }) => (Link.properties.key.nullable = true)],
    ['answer 200.items[].clicks: was integer, is string', ({ Link }) => (Link.properties.clicks = text)],
    ['answer 201.check.broken: removed', ({ LinkCheck }) => delete LinkCheck.properties.broken],
  ])('finds "%s"', (finding, change) => {
    expect(after(change)).toContain(finding);
  });

  it('lets a query parameter become a boolean only if it took nothing but "true" and "false"', () => {
    const asBoolean = (name: string) =>
      after(
        ({ links }) => (links.get.parameters.find((given: any) => given.name === name).schema = { type: 'boolean' }),
      );
    expect(asBoolean('broken')).toBe('');
    expect(asBoolean('q')).toContain('query q: any other value is refused');
    expect(asBoolean('state')).toContain('query state: active is refused');
  });

  it('lets the API grow', () => {
    const grown = after(({ paths, links, Link, NewLink, NewRule }) => {
      paths['/v1/more'] = links;
      links.get.parameters.unshift({ name: 'more', in: 'query', schema: text });
      Link.properties.more = NewLink.properties.more = text;
      Link.required.push('more');
      Link.properties.state.enum.push('more');
      NewLink.properties.title.maxLength++;
      NewLink.properties.url = { anyOf: [{ type: 'array', items: text }, text] };
      NewRule.properties.syntax.enum.push('more');
      NewRule.required.pop();
    });
    expect(grown).toBe('');
  });
});
