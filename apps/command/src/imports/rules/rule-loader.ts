import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import {
  createRule,
  DEFAULT_DOMAIN,
  type Domain,
  applyEvents,
  limits,
  parseUrl,
  DomainError,
  ruleAggregate,
  type RuleSettings,
  streamOf,
} from '@waypost/domain';
import { type Bulk, EventStore, newId, type StreamVersion } from '@waypost/event-store';
import type { ImportRecord, RuleRecord } from '@waypost/import-formats';
import { Domains } from '../../base/hosts/domains';
import { validate } from '../../base/http/schema.pipe';
import { hasWildcards, RuleRepository } from '../../rules/rule-repository';
import { RuleChecker } from '../../rules/rule-checker';
import { claimsOf } from '../../base/claims/rule-claims';
import { newRuleSchema, settingsOf } from '../../rules/rule-schemas';
import type { ImportProblem } from '../import-schemas';
import { batchesOf, breathe, type Loading, tooManyRows, untilCurrent } from '../job/loading';
import { problemAt, Tally } from '../job/tally';
import { KnownRules } from './known-rules';
import { type RuleDraft, RuleLoops } from './rule-loops';

type Planned = RuleDraft & { preconditions: StreamVersion[] };
type Verdict = Planned | ImportProblem | 'unchanged';

const longestCompileMs = 1000;

/** Loads a file of rules. A loop may run through any of them, so all are judged before the first is stored. */
@Injectable()
export class RuleLoader {
  constructor(
    private readonly store: EventStore,
    private readonly domains: Domains,
    private readonly book: RuleRepository,
    private readonly checker: RuleChecker,
    private readonly loops: RuleLoops,
  ) {}

  async load(loading: Loading): Promise<void> {
    const { run, domains, live } = loading;
    const records: ImportRecord[] = [];
    for await (const record of loading.records) {
      if (records.push(record) > limits.rules) throw tooManyRows(limits.rules, 'rules');
    }
    await run.note({ records: records.length });

    await untilCurrent(domains, async () => {
      const { records_done: done, dry_run: dryRun } = run.row;
      // A dry run has stored none of the rules that it has counted, so it must go over them again.
      const from = dryRun ? 0 : done;
      const verdicts = (await this.judge(records.slice(from), loading)).slice(done - from);
      for await (const batch of batchesOf(records, done)) {
        run.stopping.throwIfAborted();
        const before = run.row.position;
        await this.commit(verdicts.splice(0, batch.length), loading);
        await live(before);
      }
    });
    if (run.row.dry_run) return;
    // Redirect processes compile new rules within a second, and tell nobody. A large file needs that time.
    await live(run.row.position);
    await sleep(Math.min(run.row.created, longestCompileMs));
  }

  private async judge(records: ImportRecord[], loading: Loading): Promise<Verdict[]> {
    await this.book.compile();
    const known = await KnownRules.of(this.book.all);
    const ahead = { rules: 0, wildcards: 0 };
    const verdicts: Verdict[] = [];
    for (const record of records) {
      if (record.kind === 'link') throw new Error('A file of rules has yielded a link');
      await breathe(loading.run.stopping);
      try {
        verdicts.push(record.kind === 'rule' ? await this.check(record, known, ahead, loading) : record);
      } catch (error) {
        verdicts.push(problemAt(record.line, error));
      }
    }
    const looping = await this.loops.among(verdicts.filter(isPlanned), loading);
    return verdicts.map((verdict) => (isPlanned(verdict) && looping.get(verdict.id)) || verdict);
  }

  private async check(
    record: RuleRecord,
    known: KnownRules,
    ahead: RuleRepository['counts'],
    loading: Loading,
  ): Promise<Verdict> {
    const domain = this.domainOf(record, loading);
    const settings: RuleSettings = settingsOf(validate(newRuleSchema, record.settings, 'row'));
    if (record.forced && domain.settings.siteFirst) settings.position = 'top';
    // Ids grow with time, so as ranks they keep the file's order.
    const id = newId();
    const rule = { id, domain: domain.name, rank: id, settings };
    const standing = known.standingOf(rule);
    if (standing === 'same') return 'unchanged';
    if (standing === 'shadowed') {
      throw new DomainError(
        'conflict',
        `pattern: an earlier rule has ${settings.pattern} too, and does something else`,
      );
    }
    const checked = await this.checker.checkNew(rule, domain, ahead);
    known.add(rule);
    ahead.rules++;
    if (hasWildcards(settings)) ahead.wildcards++;
    return { line: record.line, ...rule, ...checked };
  }

  /** A rule for another site must not fall to the default domain as a link does: its "/*" would take every visit. */
  private domainOf({ host }: RuleRecord, { run, domains }: Loading): Domain {
    if (host !== undefined && run.row.domain === null && domains.nameFor(host) === DEFAULT_DOMAIN) {
      const name = parseUrl(`http://${host}`)?.hostname.replace(/\.$/, '');
      if (name !== this.domains.hostOf(DEFAULT_DOMAIN)) {
        const fix = 'Add it as one, or set domain to put all the rules on that domain.';
        throw new DomainError('invalid-request', `The rule is for ${host}, which is not a domain here. ${fix}`);
      }
    }
    return domains.require(host);
  }

  private async commit(verdicts: Verdict[], { run }: Loading): Promise<void> {
    const tally = new Tally(verdicts.length);
    const bulk: Bulk = { actor: run.row.principal, streams: [], claims: [] };
    const preconditions = new Map<string, StreamVersion>();
    for (const verdict of verdicts) {
      if (!tally.admits(verdict)) continue;
      if (verdict === 'unchanged') tally.unchanged++;
      else if (!isPlanned(verdict)) tally.report(verdict);
      else {
        const { id, line, domain, settings } = verdict;
        const [stream, events] = [streamOf(ruleAggregate, id), createRule(domain, id, settings)];
        bulk.streams.push({ stream, events });
        for (const claim of claimsOf(applyEvents(ruleAggregate, id, undefined, events)))
          bulk.claims.push({ ...claim, stream });
        for (const ground of verdict.preconditions)
          if (!preconditions.has(ground.stream)) preconditions.set(ground.stream, ground);
        const { syntax, pattern, position, action } = settings;
        tally.create(() => ({
          kind: 'rule',
          line,
          domain: this.domains.hostOf(domain),
          syntax,
          pattern,
          position,
          action,
        }));
      }
    }
    if (run.row.dry_run || tally.created === 0) return run.countAlone(tally);
    await run.count(tally, (writes) =>
      this.store.appendBulk({ ...bulk, unchanged: [...preconditions.values()] }, writes),
    );
  }
}

function isPlanned(verdict: Verdict): verdict is Planned {
  return typeof verdict === 'object' && 'compiled' in verdict;
}
