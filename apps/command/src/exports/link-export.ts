import { Injectable } from '@nestjs/common';
import { DEFAULT_DOMAIN, DomainError, foldKey, idOf, type Principal, requireDomain, stateOf } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { keyScope } from '../base/claims/key-claims';
import { ReadModels } from '../base/consistency/read-models';
import { Domains } from '../base/hosts/domains';
import type { LinkView } from '../links/link-schemas';
import { LinkViews } from '../links/link-views';
import { RuleRepository } from '../rules/rule-repository';
import { StreamingResponses } from '../streaming/streaming-responses';
import { LinkPages, type LinkSelection } from './link-pages';
import { csvFile, jsonFile } from './link-tables';
import type { ExportedKey, ExportedSite } from './servers/dialect';
import { Htaccess } from './servers/htaccess';
import { Nginx } from './servers/nginx';
import { Redirects } from './servers/redirects';
import { serverFile } from './servers/server-file';

const formats = ['csv', 'json', 'redirects', 'nginx', 'htaccess'] as const;

export const linkExportSchema = z.strictObject({
  format: z.enum(formats, `must be one of ${formats.join(', ')}`).default('csv'),
  domain: z
    .string()
    .optional()
    .describe(
      "Left out, csv and json hold every domain that the caller may access, and a server's file the default domain.",
    ),
});
export type LinkExportQuery = z.output<typeof linkExportSchema>;

const plainText = 'text/plain; charset=utf-8';
const files = {
  csv: { name: 'links.csv', type: 'text/csv; charset=utf-8', table: csvFile },
  json: { name: 'links.json', type: 'application/json; charset=utf-8', table: jsonFile },
  redirects: { name: '_redirects', type: plainText, dialect: Redirects },
  nginx: { name: 'waypost.conf', type: plainText, dialect: Nginx },
  htaccess: { name: '.htaccess', type: plainText, dialect: Htaccess },
};

@Injectable()
export class LinkExport {
  constructor(
    private readonly pages: LinkPages,
    private readonly views: LinkViews,
    private readonly rules: RuleRepository,
    private readonly domains: Domains,
    private readonly store: EventStore,
    private readonly readModels: ReadModels,
    private readonly responses: StreamingResponses,
  ) {}

  async send({ format, domain: host }: LinkExportQuery, caller: Principal, reply: FastifyReply): Promise<void> {
    const file = files[format];
    const name = host === undefined && 'table' in file ? undefined : this.domains.nameOf(host);
    if (name !== undefined) {
      requireDomain(caller, name);
      await this.domains.require(name);
    }
    await this.requireCurrentList();
    const selection = {
      domains: name === undefined ? caller.domains : [name],
      createdUntil: await this.pages.newestCreation(),
    };
    const chunks =
      'table' in file
        ? file.table(this.links(selection))
        : serverFile(await this.site(name ?? DEFAULT_DOMAIN, selection), file.dialect);

    const headers = { 'Content-Type': file.type, 'Content-Disposition': `attachment; filename="${file.name}"` };
    await this.responses.serve(reply, caller, headers, async (response) => {
      for await (const chunk of chunks) await response.write(chunk);
      return true;
    });
  }

  private async requireCurrentList(): Promise<void> {
    if (await this.readModels.waitForLinkList(await this.store.head())) return;
    const detail = 'The projector has yet to catch up, so the file would lack the latest changes. Try again.';
    throw new DomainError('unavailable', detail, { retryAfter: 5 });
  }

  private async *links(selection: LinkSelection): AsyncGenerator<LinkView[]> {
    for await (const rows of this.pages.of(selection)) yield rows.map((row) => this.views.of(row.link, row));
  }

  private async site(name: string, selection: LinkSelection): Promise<ExportedSite> {
    await this.rules.compile();
    const { table } = this.rules;
    return {
      address: new URL(this.domains.shortUrl(name, '')),
      settings: (await this.domains.require(name)).settings,
      rules: this.rules.all
        .filter((rule) => rule.domain === name)
        .map(({ id, settings }) => ({
          settings,
          compiled: table.rule(name, id),
          compileError: table.compileErrors.get(id),
        })),
      keys: (onlyForwardPath) => this.keys(name, { ...selection, onlyForwardPath }),
    };
  }

  private async *keys(domain: string, selection: LinkSelection): AsyncGenerator<ExportedKey[]> {
    for await (const rows of this.pages.of(selection)) {
      const keys = rows.flatMap(({ link, clicks }) => {
        const state = stateOf(link, clicks, Date.now());
        return [link.key, ...link.aliases].map((key) => ({ key, link, state }));
      });
      const foldedKeys = keys.map(({ key }) => foldKey(key));
      const holders = await this.store.holders(keyScope(domain), foldedKeys);
      const taken = new Set<string>();
      yield keys.map(({ key, link, state }) => {
        const folded = foldKey(key);
        const anyCase = idOf(holders.get(folded) ?? '') === link.id && !taken.has(folded);
        if (anyCase) taken.add(folded);
        return { key: key.normalize('NFC'), settings: link.settings, state, anyCase };
      });
    }
  }
}
