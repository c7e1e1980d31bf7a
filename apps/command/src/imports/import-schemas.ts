import { limits, ruleSettingsSchema } from '@waypost/domain';
import { importOptionsSchema } from '@waypost/import-formats';
import { z } from 'zod';
import { queryBoolean } from '../base/http/query-boolean';

export const importRequestSchema = z.strictObject({
  domain: z.string().optional().describe('Where everything goes, whatever hosts the file names.'),
  dryRun: queryBoolean().optional().describe('Report what would happen, and store nothing.'),
  ...importOptionsSchema.shape,
});

export const importProblemSchema = z
  .object({
    line: z.int().describe('Counted from 1. It is 0 for a fault of the whole file.'),
    code: z.string(),
    detail: z.string(),
  })
  .meta({ id: 'ImportProblem' });

const linkPreviewSchema = z.object({
  kind: z.literal('link'),
  line: z.int(),
  domain: z.string(),
  key: z.string().nullable().describe('Null where a dry run would generate one.'),
  shortUrl: z.string().nullable(),
  aliases: z.array(z.string()),
  url: z.string(),
  title: z.string().nullable(),
  tags: z.array(z.string()),
  createdAt: z.iso.datetime(),
  clicks: z.int(),
});

const rulePreviewSchema = z.object({
  kind: z.literal('rule'),
  line: z.int(),
  domain: z.string(),
  ...ruleSettingsSchema.pick({ syntax: true, pattern: true, position: true, action: true }).shape,
});

const previewSchema = z.discriminatedUnion('kind', [linkPreviewSchema, rulePreviewSchema]);

export const importViewSchema = z
  .object({
    id: z.string(),
    state: z.enum(['running', 'done', 'failed']).describe('Done means live.'),
    format: z.string().nullable().describe('Null until the file has been recognised.'),
    dryRun: z.boolean(),
    domain: z.string().nullable().describe('The one that was asked for, if any.'),
    created: z.int(),
    unchanged: z.int(),
    problems: z
      .array(importProblemSchema)
      .describe(`The first ${limits.importProblemsInline}, and the error. Empty in a list of imports.`),
    problemCount: z.int().describe('Notes included.'),
    noteCount: z.int().describe(`How many of the first ${limits.importProblems} problems are only notes.`),
    progress: z.number().describe('From 0 to 1.'),
    error: importProblemSchema.omit({ line: true }).nullable().describe('Why it failed.'),
    preview: z.array(previewSchema).describe(`The first ${limits.importPreview} links or rules that it creates.`),
    author: z.string(),
    createdAt: z.iso.datetime(),
    finishedAt: z.iso.datetime().nullable(),
  })
  .meta({ id: 'Import' });

export type ImportRequest = z.output<typeof importRequestSchema>;
export type ImportProblem = z.output<typeof importProblemSchema>;
export type Preview = z.output<typeof previewSchema>;
export type ImportView = z.output<typeof importViewSchema>;
