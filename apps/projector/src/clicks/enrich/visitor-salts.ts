import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DAY_MS } from '@waypost/click-store';
import { Database } from '@waypost/database';

/** How long a salt outlives its day, for the clicks that are still on their way. */
const graceMs = 6 * 3_600_000;

/** One secret for each day in UTC, shared by all projectors. Without it, nobody can tell whose a visitor hash is. */
@Injectable()
export class VisitorSalts {
  private readonly known = new Map<number, { salt: string; expires_at: Date }>();

  constructor(private readonly database: Database) {}

  async of(day: number): Promise<string> {
    this.forgetExpired();
    let row = this.known.get(day);
    if (!row) {
      const expires_at = new Date(Math.max(day + DAY_MS, Date.now()) + graceMs);
      row = await this.database
        .insertInto('visitor_salts')
        .values({ day: new Date(day), salt: randomBytes(24).toString('base64url'), expires_at })
        .onConflict((conflict) => conflict.column('day').doUpdateSet({ expires_at }))
        .returning(['salt', 'expires_at'])
        .executeTakeFirstOrThrow();
      this.known.set(day, row);
    }
    return row.salt;
  }

  async destroyExpired(): Promise<void> {
    this.forgetExpired();
    await this.database.deleteFrom('visitor_salts').where('expires_at', '<=', new Date()).execute();
  }

  private forgetExpired(): void {
    for (const [day, { expires_at }] of this.known) if (expires_at.getTime() <= Date.now()) this.known.delete(day);
  }
}
