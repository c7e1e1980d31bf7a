import { Injectable } from '@nestjs/common';
import { DEFAULT_DOMAIN, foldKey, idOf, DomainError } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { type Principal, requireDomain } from '../base/auth/principal';
import { StreamingResponses } from '../streaming/streaming-responses';
import { ReadModels } from '../base/consistency/read-models';
import { Domains } from '../base/hosts/domains';
import { keyScope } from '../base/claims/key-claims';
import { LinkViews } from '../links/link-views';
import { RuleRepository } from '../rules/rule-repository';
import { type LinkChoice, LinkPages } from './link-pages';
import { csvFile, type ExportedLink, jsonFile } from './link-tables';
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
    .describe("Left out, csv and json hold every domain within reach, and a server's file the default domain."),
});
export type LinkExportChoice = z.output<typeof linkExportSchema>;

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
    private readonly book: RuleRepository,
    private readonly domains: Domains,
    private readonly store: EventStore,
    private readonly readModels: ReadModels,
    private readonly outflows: StreamingResponses,
  ) {}

  async send({ format, domain: host }: LinkExportChoice, caller: Principal, reply: FastifyReply): Promise<void> {
    const file = files[format];
    const name = host === undefined && 'table' in file ? undefined : this.domains.nameOf(host);
    if (name !== undefined) {
      requireDomain(caller, name);
      await this.domains.require(name);
    }
    await this.requireCurrentList();
    const choice = {
      domains: name === undefined ? caller.domains : [name],
      createdBy: await this.pages.newestCreation(),
    };
    const pieces =
      'table' in file
        ? file.table(this.links(choice))
        : serverFile(await this.site(name ?? DEFAULT_DOMAIN, choice), file.dialect);

    const headers = { 'Content-Type': file.type, 'Content-Disposition': `attachment; filename="${file.name}"` };
    await this.outflows.serve(reply, caller, headers, async (outflow) => {
      for await (const piece of pieces) await outflow.write(piece);
      return true;
    });
  }

  private async requireCurrentList(): Promise<void> {
    if (await this.readModels.listReaches(await this.store.head())) return;
    const detail = 'The projector has yet to catch up, so the file would lack the latest changes. Try again.';
    throw new DomainError('unavailable', detail, { retryAfter: 5 });
  }

  private async *links(choice: LinkChoice): AsyncGenerator<ExportedLink[]> {
    for await (const rows of this.pages.of(choice)) yield rows.map((row) => this.views.of(row.link, row));
  }

  private async site(name: string, choice: LinkChoice): Promise<ExportedSite> {
    await this.book.compile();
    const { table } = this.book;
    return {
      address: new URL(this.domains.shortUrl(name, '')),
      settings: (await this.domains.require(name)).settings,
      rules: this.book.all
        .filter((rule) => rule.domain === name)
        .map(({ id, settings }) => ({ settings, compiled: table.rule(name, id), fault: table.faults.get(id) })),
      keys: (forwardingPath) => this.keys(name, { ...choice, forwardingPath }),
    };
  }

  private async *keys(domain: string, choice: LinkChoice): AsyncGenerator<ExportedKey[]> {
    for await (const rows of this.pages.of(choice)) {
      const links = rows.map((row) => this.views.of(row.link, row));
      const keys = links.flatMap((link) => [link.key, ...link.aliases].map((key) => ({ key, link })));
      const holders = await this.store.holders(
        keyScope(domain),
        keys.map(({ key }) => foldKey(key)),
      );
      const taken = new Set<string>();
      yield keys.map(({ key, link }) => {
        const folded = foldKey(key);
        const anyCase = idOf(holders.get(folded) ?? '') === link.id && !taken.has(folded);
        if (anyCase) taken.add(folded);
        return { key: key.normalize('NFC'), link, anyCase };
      });
    }
  }
}
