import { Inject, Injectable } from '@nestjs/common';
import { DAY_MS, type EnrichedClick, floorTo } from '@waypost/click-store';
import type { Click } from '@waypost/click-stream';
import { yieldToEventLoop } from '@waypost/concurrency';
import { Countries } from '@waypost/countries';
import { SETTINGS, type Settings } from '@waypost/settings';
import { enrich } from './enrich';
import { VisitorSalts } from './visitor-salts';

const clicksPerYield = 100;

@Injectable()
export class ClickEnricher {
  private readonly countries: Countries;
  private enrichedCount = 0;

  constructor(
    private readonly salts: VisitorSalts,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.countries = new Countries(settings.WAYPOST_COUNTRY_DB);
  }

  /** Keeps the order of the clicks. It needs PostgreSQL only for the first click of a day. */
  async enrich(clicks: Click[]): Promise<EnrichedClick[]> {
    const enriched: EnrichedClick[] = [];
    let current: { day: number; salt: string } | undefined;
    for (const click of clicks) {
      // A backlog must not block this process's other work, which includes counting.
      if (++this.enrichedCount % clicksPerYield === 0) await yieldToEventLoop();
      const day = floorTo(DAY_MS, click.at);
      if (current?.day !== day) current = { day, salt: await this.salts.forDay(day) };
      enriched.push(enrich(click, current.salt, this.countries));
    }
    return enriched;
  }
}
