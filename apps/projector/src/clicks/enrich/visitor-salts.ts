import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DAY_MS } from '@waypost/click-store';
import { Database } from '@waypost/database';

/** How long a salt is kept after its day, for clicks that are counted late. */
const graceMs = 6 * 3_600_000;

/** One secret per UTC day, shared by all projectors. Once it is deleted, a visitor hash cannot be traced to anyone. */
@Injectable()
export class VisitorSalts {
  private readonly cache = new Map<number, { salt: string; expires_at: Date }>();

  constructor(private readonly database: Database) {}

  async forDay(day: number): Promise<string> {
    this.forgetExpired();
    let row = this.cache.get(day);
    if (!row) {
      const expires_at = new Date(Math.max(day + DAY_MS, Date.now()) + graceMs);
      row = await this.database
        .insertInto('visitor_salts')
        .values({ day: new Date(day), salt: randomBytes(24).toString('base64url'), expires_at })
        .onConflict((conflict) => conflict.column('day').doUpdateSet({ expires_at }))
        .returning(['salt', 'expires_at'])
        .executeTakeFirstOrThrow();
      this.cache.set(day, row);
    }
    return row.salt;
  }

  async destroyExpired(): Promise<void> {
    this.forgetExpired();
    await this.database.deleteFrom('visitor_salts').where('expires_at', '<=', new Date()).execute();
  }

  private forgetExpired(): void {
    for (const [day, { expires_at }] of this.cache) if (expires_at.getTime() <= Date.now()) this.cache.delete(day);
  }
}
