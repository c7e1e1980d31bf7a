import iconv from 'iconv-lite';
import { IANAZone } from 'luxon';
import { z } from 'zod';

export const importFormats = [
  'csv',
  'xlsx',
  'urls',
  'bitly',
  'shlink',
  'dub',
  'rebrandly',
  'kutt',
  'yourls',
  'pretty-links',
  'wordpress',
  'waypost',
  'json',
  'redirects',
  'redirection',
  'htaccess',
  'wp-rewrite',
] as const;

export type ImportFormat = (typeof importFormats)[number];

/** All are optional strings, so that they work as query parameters and as flags. */
export const importOptionsSchema = z.object({
  format: z.enum(importFormats).optional().describe('Left out, it is found from the content.'),
  encoding: z
    .string()
    .max(50)
    .refine((name): boolean => iconv.encodingExists(name), 'must be an encoding such as utf-8 or windows-1252')
    .optional()
    .describe('The encoding of a file that has no byte-order mark, such as windows-1250.'),
  delimiter: z
    .enum(['comma', 'semicolon', 'tab', 'pipe'])
    .optional()
    .describe('What stands between the cells of a table.'),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional().describe('Whether 03/04/25 begins with the day, month or year.'),
  timeZone: z
    .string()
    .max(100)
    .refine((name) => IANAZone.isValidZone(name), 'must be a time zone such as Europe/Berlin')
    .optional()
    .describe('The zone of times that name none, such as Europe/Berlin. UTC by default.'),
  decimalMark: z
    .enum(['point', 'comma'])
    .optional()
    .describe('With comma, 1.234 clicks are over a thousand; with point, 1,234 are.'),
  columns: z
    .string()
    .max(2000)
    .optional()
    .describe('Which column holds which field, by name or by number from 1, such as url:Target,key:Slug.'),
  sheet: z.string().max(200).optional().describe('The sheet of a workbook, by name or by number from 1.'),
  base: z
    .string()
    .max(2000)
    .startsWith('/')
    .optional()
    .describe('The folder that an .htaccess file or a shortener was served from, such as /blog/.'),
});

export type ImportOptions = z.output<typeof importOptionsSchema>;
