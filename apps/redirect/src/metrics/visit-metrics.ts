import { Injectable } from '@nestjs/common';
import { histogram, registerCounter } from '@waypost/metrics';
import type { Resolution } from '../visits/resolution';

const timeOneIn = 32;

const noVisits = {
  link: 0,
  rule: 0,
  fallback: 0,
  page: 0,
  guard: 0,
  origin: 0,
  'built-in': 0,
  'not-found': 0,
  gone: 0,
  unavailable: 0,
  'origin-failed': 0,
};

type VisitOutcome = keyof typeof noVisits;

const noticeOutcomes: Partial<Record<number, VisitOutcome>> = {
  404: 'not-found',
  410: 'gone',
  502: 'origin-failed',
  503: 'unavailable',
  504: 'origin-failed',
};

function outcomeOf({ answer, ruleId }: Resolution): VisitOutcome {
  switch (answer.kind) {
    case 'redirect':
      return answer.click ? 'link' : ruleId === undefined ? 'fallback' : 'rule';
    case 'html':
      return answer.authored ? 'page' : (noticeOutcomes[answer.status] ?? 'guard');
    case 'proxied':
      return 'origin';
    default:
      return 'built-in';
  }
}

/** A visit only increments plain numbers, which a scrape reads. Only a sample of visits is timed. */
@Injectable()
export class VisitMetrics {
  private readonly visits = { ...noVisits };
  private readonly lookups = { hit: 0, miss: 0 };
  private untilTimed = 0;
  private readonly durations = histogram(
    'waypost_visit_duration_seconds',
    `From the head of a visit to that of its answer, for one visit in ${timeOneIn}.`,
    ['outcome'],
    [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
  );

  constructor() {
    registerCounter({ name: 'waypost_visits_total', help: 'Answered visits.', label: 'outcome' }, () => this.visits);
    registerCounter(
      { name: 'waypost_route_cache_lookups_total', help: 'A hit is a visit routed without waiting.', label: 'result' },
      () => this.lookups,
    );
  }

  /** Returns the time if this visit is one of the sample. */
  sampleClock(): number | undefined {
    if (this.untilTimed-- > 0) return undefined;
    this.untilTimed = timeOneIn - 1;
    return performance.now();
  }

  countLookup(cached: boolean): void {
    if (cached) this.lookups.hit++;
    else this.lookups.miss++;
  }

  countVisit(resolution: Resolution, startedAt?: number): void {
    const outcome = outcomeOf(resolution);
    this.visits[outcome]++;
    if (startedAt !== undefined) this.durations.observe({ outcome }, (performance.now() - startedAt) / 1000);
  }
}
