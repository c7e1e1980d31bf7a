import { limits } from '@waypost/domain';
import { decodeHTMLStrict } from 'entities';
import { problem } from '../problems';
import type { ProblemRecord } from '../records';
import type { TextSource } from '../text/text';
import { readXml, type XmlElement } from '../text/xml';
import { UnreadableFile } from '../unreadable-file';
import type { LinkRow } from './fields';
import type { LinkSource } from './read-links';

const postFields = /^(?:title|link|wp:(?:status|post_(?:id|type|date|date_gmt|password)))$/;

export function wordpressExport(text: TextSource): LinkSource {
  return { format: 'wordpress', rows: () => readXml(text, postReader()) };
}

function postReader(): (element: XmlElement) => LinkRow | ProblemRecord | undefined {
  let post = new Map<string, string>();
  let tags: string[] = [];
  let meta = { key: '', value: '' };
  let isExport = false;

  return ({ name, text, attributes, parent, line }) => {
    if (name === 'item') {
      const row = rowOf(post, tags, line);
      [post, tags] = [new Map<string, string>(), []];
      return row;
    }
    isExport ||= name.startsWith('wp:');
    if (!parent && !isExport)
      throw new UnreadableFile('unknown-format', 'The only XML that is read is a WordPress export.');
    if (name === 'wp:meta_key') meta.key = text.trim();
    if (name === 'wp:meta_value') meta.value = text.trim();
    if (parent?.name !== 'item') return undefined;

    if (postFields.test(name)) post.set(name, text.trim());
    if (attributes.domain === 'post_tag' && tags.length < limits.tags) tags.push(decodeHTMLStrict(text));
    if (name === 'wp:postmeta' && meta.key === '_vanity_key') post.set('key', meta.value);
    meta = { key: '', value: '' };
    return undefined;
  };
}

function rowOf(post: Map<string, string>, tags: string[], line: number): LinkRow | ProblemRecord | undefined {
  if (post.get('wp:status') !== 'publish') return undefined;
  const [type, id, key, utc] = ['wp:post_type', 'wp:post_id', 'key', 'wp:post_date_gmt'].map((name) => post.get(name));
  // WordPress stores a title as HTML.
  const title = decodeHTMLStrict(post.get('title') ?? '');
  const shared = {
    createdAt: utc && !utc.startsWith('0000') ? `${utc}Z` : post.get('wp:post_date'),
    tags: tags.length > 0 ? JSON.stringify(tags) : '',
  };
  if (type === 'url') {
    if (!key) return problem(line, 'invalid-key', 'key: the post has no _vanity_key');
    return { line, fields: { key, url: title, hasPassword: post.get('wp:post_password') ? 'true' : '', ...shared } };
  }
  if (type !== 'post' && type !== 'page') return undefined;
  if (!id) return problem(line, 'invalid-key', 'key: the post has no wp:post_id');
  return { line, fields: { key: `s/${id}`, url: post.get('link'), title, redirectStatus: '301', ...shared } };
}
