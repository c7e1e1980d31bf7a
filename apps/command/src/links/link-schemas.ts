import { limits, linkSettingsSchema, linkStates, text, time } from '@waypost/domain';
import { z } from 'zod';
import { clearable } from '../base/http/clearable';
import { checkSchema } from './link-checks';

const url = linkSettingsSchema.shape.url;
const writable = clearable(linkSettingsSchema).extend({
  password: text(limits.password).min(1, 'must not be empty; null removes it').nullish().describe('Never read back.'),
  fetchTitle: z.boolean().nullish().describe("Fill the title from the destination's page, in the background."),
});

export const newLinkSchema = writable
  .extend({
    url,
    domain: z.string().nullish().describe('A host from /v1/domains. Left out, the default domain.'),
    key: z.string().nullish().describe('Left out, one is generated.'),
    keyFallback: z.boolean().nullish().describe('Repair an unusable key, and generate one if it is taken.'),
  })
  .meta({ id: 'NewLink', example: { url: 'https://example.com/a/long/address' } });

export const linkChangesSchema = writable
  .extend({ url: url.optional(), key: z.string().optional().describe('The old key stays on as an alias.') })
  .meta({ id: 'LinkChanges', example: { title: 'A new title' } });

export const linkViewSchema = z
  .object({
    id: z.string(),
    shortUrl: z.string(),
    domain: z.string(),
    key: z.string(),
    aliases: z.array(z.string()),
    ...linkSettingsSchema.shape,
    hasPassword: z.boolean(),
    state: z.enum(linkStates),
    clicks: z.int().describe("People's clicks."),
    bots: z.int().describe('Clicks by crawlers, link previews and tools such as curl.'),
    check: checkSchema.nullable().describe('Null unless the link is active and its domain has had it checked.'),
    author: z.string(),
    authorId: z.string(),
    version: z.int(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
    warnings: z.array(z.string()).optional().describe('What keyFallback did, in the answer to a create.'),
  })
  .meta({ id: 'Link' });

export const linkAtSchema = z.strictObject({ at: time.optional().describe('Show the link as it was at this time.') });
export const revertSchema = z.strictObject({ version: z.int().min(1) }).meta({ id: 'Revert' });

export type Revert = z.output<typeof revertSchema>;
export type NewLinkFields = z.output<typeof newLinkSchema>;
export type LinkFields = z.output<typeof linkChangesSchema>;
export type LinkView = z.output<typeof linkViewSchema>;
