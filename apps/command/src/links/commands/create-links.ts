import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { batchesByKey, limits } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import pMap from 'p-map';
import { z } from 'zod';
import type { Caller } from '../../base/auth/caller';
import { CallerCommand } from '../../base/auth/caller-command';
import { Stored } from '../../base/consistency/stored';
import { problemSchema } from '../../base/http/problem';
import { problemFor } from '../../base/http/problem.filter';
import { validate } from '../../base/http/schema.pipe';
import { LinkCreator } from '../link-creator';
import { linkViewSchema, type NewLinkFields, newLinkSchema } from '../link-schemas';
import { LinkViews } from '../link-views';

export const bulkSchema = z.strictObject({
  links: z.array(z.unknown().describe('A NewLink. Each is validated and stored independently.')).max(limits.bulkLinks),
});

const resultSchema = z.object({ status: z.int(), link: linkViewSchema.optional(), problem: problemSchema.optional() });
export const bulkResultsSchema = z.object({ results: z.array(resultSchema) }).meta({ id: 'BulkResults' });

export type Bulk = z.output<typeof bulkSchema>;
export type BulkResults = z.output<typeof bulkResultsSchema>;
type Result = z.output<typeof resultSchema>;

const concurrency = 200;

export class CreateLinks extends CallerCommand<Bulk, Stored<BulkResults>> {}

@CommandHandler(CreateLinks)
export class CreateLinksHandler implements ICommandHandler<CreateLinks> {
  constructor(
    private readonly streams: Streams,
    private readonly creator: LinkCreator,
    private readonly views: LinkViews,
  ) {}

  async execute({ input, caller }: CreateLinks): Promise<Stored<BulkResults>> {
    await this.streams.reserve(caller);
    const results: Result[] = [];
    let position = 0;
    const create = async ({ fields, index }: Row): Promise<void> => {
      try {
        const stored = this.views.created(await this.creator.create(fields, callerOfRow(caller, index)));
        results[index] = { status: 201, link: stored.body };
        position = Math.max(position, stored.position);
      } catch (error) {
        results[index] = failure(error, caller);
      }
    };

    const rows = input.links.flatMap((row, index) => {
      try {
        return { fields: validate(newLinkSchema, row, `links.${index}`), index };
      } catch (error) {
        results[index] = failure(error, caller);
        return [];
      }
    });
    for (const batch of batchesByKey(rows, (row) => row.fields.key)) await pMap(batch, create, { concurrency });
    return new Stored({ results }, position);
  }
}

interface Row {
  fields: NewLinkFields;
  index: number;
}

/** Each row has its own idempotency key, so repeating a call that was interrupted completes it. */
function callerOfRow({ actor, idempotency }: Caller, index: number): Caller {
  return { actor, idempotency: idempotency && Object.assign({}, idempotency, { key: `${idempotency.key} ${index}` }) };
}

function failure(error: unknown, { requestId }: Caller): Result {
  const problem = problemFor(error, requestId);
  return { status: problem.status, problem };
}
