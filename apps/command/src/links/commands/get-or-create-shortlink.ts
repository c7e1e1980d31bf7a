import { CommandBus, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { linkAggregate, requireDomain } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { z } from 'zod';
import { CallerCommand } from '../../base/auth/caller-command';
import { Stored } from '../../base/consistency/stored';
import { Domains } from '../../base/hosts/domains';
import { ProvidedLinks } from '../../providers/provided-links';
import { LinkInput } from '../link-input';
import { GetOrCreateLink } from './get-or-create-link';

export const shortlinkRequestSchema = z.strictObject({ url: z.string(), domain: z.string().nullish() });

export const shortlinkSchema = z
  .object({
    shortUrl: z.string(),
    source: z.enum(['local', 'provider']),
    html: z.string().describe('The tag for the head of the page.'),
    header: z.string().describe("The value of the page's Link header."),
    warnings: z.array(z.string()).optional().describe("Why the domain's provider gave no short link."),
  })
  .meta({ id: 'Shortlink' });

export type ShortlinkRequest = z.output<typeof shortlinkRequestSchema>;
export type Shortlink = z.output<typeof shortlinkSchema>;

export class GetOrCreateShortlink extends CallerCommand<ShortlinkRequest, Stored<Shortlink>> {}

@CommandHandler(GetOrCreateShortlink)
export class GetOrCreateShortlinkHandler implements ICommandHandler<GetOrCreateShortlink> {
  constructor(
    private readonly commands: CommandBus,
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly input: LinkInput,
    private readonly provided: ProvidedLinks,
  ) {}

  async execute({ input: request, caller }: GetOrCreateShortlink): Promise<Stored<Shortlink>> {
    const domain = this.domains.nameOf(request.domain);
    requireDomain(caller.actor, domain);
    const url = this.input.destination(request.url);
    const local = (key: string): Shortlink => shortlinkOf(this.domains.shortUrl(domain, key), 'local');
    const replayed = await this.streams.replay(linkAggregate, caller);
    if (replayed?.state) return new Stored(local(replayed.state.key), replayed.position);

    const { shortUrl, failure } = await this.provided.get(await this.domains.require(domain), url, caller);
    if (shortUrl !== undefined) {
      await this.streams.reserve(caller);
      // A provider's link needs no read model, so there is no position to wait for.
      return new Stored(shortlinkOf(shortUrl, 'provider'), 0);
    }

    // An idempotency record without a link means that a provider answered the first request. Its key cannot be reused.
    const creator = replayed ? { actor: caller.actor } : caller;
    const { body, position } = await this.commands.execute(new GetOrCreateLink({ url, domain }, creator));
    const warnings = failure === undefined ? undefined : [`provider: ${failure}. This is Waypost's own short link.`];
    return new Stored({ ...local(body.link.key), warnings }, position);
  }
}

/** A short URL is already percent-encoded, so only its & needs escaping, and only in HTML. */
function shortlinkOf(shortUrl: string, source: Shortlink['source']): Shortlink {
  const html = `<link rel="shortlink" href="${shortUrl.replaceAll('&', '&amp;')}">`;
  return { shortUrl, source, html, header: `<${shortUrl}>; rel=shortlink` };
}
