import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import {
  applyEvents,
  createRule,
  DEFAULT_DOMAIN,
  type Domain,
  DomainError,
  hasWildcards,
  limits,
  ruleAggregate,
  type RuleSettings,
  streamOf,
} from '@waypost/domain';
import { type HeldClaim, newId, type StreamEvents, type StreamVersion } from '@waypost/event-store';
import type { ImportRecord, RuleRecord } from '@waypost/import-formats';
import { claimsOf } from '../../base/claims/rule-claims';
import { Domains } from '../../base/hosts/domains';
import { validate } from '../../base/http/schema.pipe';
import { RuleChecker } from '../../rules/rule-checker';
import { RuleRepository } from '../../rules/rule-repository';
import { newRuleSchema, settingsOf } from '../../rules/rule-schemas';
import type { ImportProblem } from '../import-schemas';
import { BatchReport, checkEach } from '../job/batch-report';
import { batchesOf, withRowLimit } from '../job/batches';
import type { ImportContext } from '../job/import-context';
import { hostnameOf } from '../job/import-domains';
import { KnownRules } from './known-rules';
import { type RuleDraft, RuleLoops } from './rule-loops';

type AcceptedRule = RuleDraft & { preconditions: StreamVersion[] };
type RuleDecision = AcceptedRule | ImportProblem | 'unchanged';

const maxCompileMs = 1000;

/** Imports a file of rules. A loop may involve any of them, so all are checked before the first is stored. */
@Injectable()
export class RuleLoader {
  constructor(
    private readonly domains: Domains,
    private readonly repository: RuleRepository,
    private readonly checker: RuleChecker,
    private readonly loops: RuleLoops,
  ) {}

  async load(context: ImportContext): Promise<void> {
    const { run, domains, waitUntilLive } = context;
    const records: ImportRecord[] = [];
    for await (const record of withRowLimit(context.records, limits.rules, 'rules')) records.push(record);
    await run.update({ records: records.length });

    await domains.retryOnConflict(async () => {
      const { records_done: done, dry_run: dryRun } = run.row;
      // A dry run has stored none of the rules that it has counted, so it must go over them again.
      const from = dryRun ? 0 : done;
      const decisions = (await this.decideAll(records.slice(from), context)).slice(done - from);
      for await (const batch of batchesOf(records, done)) {
        run.stopping.throwIfAborted();
        const before = run.row.position;
        await this.commit(decisions.splice(0, batch.length), context);
        await waitUntilLive(before);
      }
    });
    if (run.row.dry_run) return;
    // Redirect processes take up to a second to compile many new rules, and do not report when they have.
    await waitUntilLive(run.row.position);
    await sleep(Math.min(run.row.created, maxCompileMs));
  }

  private async decideAll(records: ImportRecord[], context: ImportContext): Promise<RuleDecision[]> {
    await this.repository.compile();
    const known = await KnownRules.of(this.repository.all);
    const pendingCounts = { rules: 0, wildcards: 0 };
    const decisions = await checkEach(records, context.run.stopping, (record) => {
      if (record.kind === 'link') throw new Error('A file of rules has yielded a link');
      return this.check(record, known, pendingCounts, context);
    });
    const looping = await this.loops.findIn(decisions.filter(isAccepted), context);
    return decisions.map((decision) => (isAccepted(decision) && looping.get(decision.id)) || decision);
  }

  private async check(
    record: RuleRecord,
    known: KnownRules,
    pendingCounts: RuleRepository['counts'],
    context: ImportContext,
  ): Promise<RuleDecision> {
    const domain = this.domainOf(record, context);
    const settings: RuleSettings = settingsOf(validate(newRuleSchema, record.settings, 'row'));
    if (record.forced && domain.settings.siteFirst) settings.position = 'top';
    // Ids grow with time, so as ranks they keep the file's order.
    const id = newId();
    const rule = { id, domain: domain.name, rank: id, settings };
    const kind = known.classify(rule);
    if (kind === 'same') return 'unchanged';
    if (kind === 'shadowed') {
      const detail = `pattern: an earlier rule has ${settings.pattern} too, and does something else`;
      throw new DomainError('conflict', detail);
    }
    const checked = await this.checker.checkNew(rule, domain, pendingCounts);
    known.add(rule);
    pendingCounts.rules++;
    if (hasWildcards(settings)) pendingCounts.wildcards++;
    return { line: record.line, ...rule, ...checked };
  }

  /** A rule for another site must not fall back to the default domain as a link does: its "/*" would catch every visit. */
  private domainOf({ host }: RuleRecord, { run, domains }: ImportContext): Domain {
    const fallsBack = host !== undefined && run.row.domain === null && domains.nameFor(host) === DEFAULT_DOMAIN;
    if (fallsBack && hostnameOf(host) !== this.domains.hostOf(DEFAULT_DOMAIN)) {
      const fix = 'Add it as one, or set domain to put all the rules on that domain.';
      throw new DomainError('invalid-request', `The rule is for ${host}, which is not a domain here. ${fix}`);
    }
    return domains.require(host);
  }

  private async commit(decisions: RuleDecision[], { run }: ImportContext): Promise<void> {
    const report = new BatchReport(decisions.length);
    const streams: StreamEvents[] = [];
    const claims: HeldClaim[] = [];
    const unchanged: StreamVersion[] = [];
    for (const decision of decisions) {
      if (!report.shouldCount(decision)) continue;
      if (decision === 'unchanged') report.unchanged++;
      else if (!isAccepted(decision)) report.addProblem(decision);
      else {
        const { id, line, domain, settings } = decision;
        const [stream, events] = [streamOf(ruleAggregate, id), createRule(domain, id, settings)];
        streams.push({ stream, expectedVersion: 0, events });
        const rule = applyEvents(ruleAggregate, id, undefined, events);
        claims.push(...claimsOf(rule).map((claim) => ({ stream, ...claim })));
        unchanged.push(...decision.preconditions);
        const { syntax, pattern, position, action } = settings;
        const host = this.domains.hostOf(domain);
        report.addCreated(() => ({ kind: 'rule', line, domain: host, syntax, pattern, position, action }));
      }
    }
    await run.commitBatch(report, run.row.dry_run ? [] : streams, { claims, unchanged });
  }
}

function isAccepted(decision: RuleDecision): decision is AcceptedRule {
  return typeof decision === 'object' && 'compiled' in decision;
}
