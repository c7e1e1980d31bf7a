import { Inject, Injectable } from '@nestjs/common';
import { yieldToEventLoop } from '@waypost/concurrency';
import { DAY_MS, type EnrichedClick, floorTo } from '@waypost/click-store';
import type { Click } from '@waypost/click-stream';
import { Countries } from '@waypost/countries';
import { SETTINGS, type Settings } from '@waypost/settings';
import { enrich } from './enrich';
import { VisitorSalts } from './visitor-salts';

const clicksPerTurn = 100;

@Injectable()
export class ClickEnricher {
  private readonly countries: Countries;
  private done = 0;

  constructor(
    private readonly salts: VisitorSalts,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.countries = new Countries(settings.WAYPOST_COUNTRY_DB);
  }

  /** Keeps the order. Needs PostgreSQL only for the first click of a day. */
  async enrich(clicks: Click[]): Promise<EnrichedClick[]> {
    const enriched: EnrichedClick[] = [];
    let current: { day: number; salt: string } | undefined;
    for (const click of clicks) {
      // A backlog must not keep this process from its other work, counting included.
      if (++this.done % clicksPerTurn === 0) await yieldToEventLoop();
      const day = floorTo(DAY_MS, click.at);
      if (current?.day !== day) current = { day, salt: await this.salts.of(day) };
      enriched.push(enrich(click, current.salt, this.countries));
    }
    return enriched;
  }
}
