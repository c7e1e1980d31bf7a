import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import {
  DomainError,
  emptyReport,
  isStorable,
  limits,
  type Principal,
  readModels,
  requireAllDomains,
  type Verification,
} from '@waypost/domain';
import { EventStore, newId } from '@waypost/event-store';
import type { Selectable } from 'kysely';
import { z } from 'zod';

export const newVerificationSchema = z
  .strictObject({
    models: z
      .array(z.enum(readModels, `must be among ${readModels.join(', ')}`))
      .min(1, 'must name at least one read model')
      .default([...readModels]),
    repair: z.boolean().default(false).describe('Without it, differences are only reported.'),
  })
  .meta({ id: 'NewVerification' });

export type NewVerification = z.output<typeof newVerificationSchema>;

@Injectable()
export class Verifications {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
  ) {}

  /** If an identical verification is already waiting, this returns it instead of adding another. */
  async start({ models, repair }: NewVerification, actor: Principal): Promise<Verification> {
    requireAllDomains(actor);
    const finished = this.database.selectFrom('verifications').select('id').where('state', 'in', ['done', 'failed']);
    const surplus = finished.orderBy('id', 'desc').offset(limits.verificationsKept);
    await this.database.deleteFrom('verifications').where('id', 'in', surplus).execute();
    const row = await this.database
      .insertInto('verifications')
      .values({
        id: newId(),
        models: readModels.filter((model) => models.includes(model)),
        repair,
        state: 'waiting',
        report: JSON.stringify(emptyReport()),
      })
      .onConflict((conflict) =>
        conflict.columns(['models', 'repair']).where('state', '=', 'waiting').doUpdateSet({ repair }),
      )
      .returningAll()
      .executeTakeFirstOrThrow();
    await this.store.wakeReaders();
    return viewOf(row);
  }

  async read(id: string, actor: Principal): Promise<Verification> {
    requireAllDomains(actor);
    const query = this.database.selectFrom('verifications').selectAll().where('id', '=', id);
    const row = isStorable(id) && (await query.executeTakeFirst());
    if (!row) throw DomainError.notFound('verification');
    return viewOf(row);
  }
}

function viewOf({ report, ...request }: Selectable<Tables['verifications']>): Verification {
  return { ...request, ...report };
}
