import type { NewVerification, Verification, WaypostClient } from '@waypost/client';
import { connect } from '../api/connect';
import { Failure } from '../terminal/failure';
import { print, printJson, printTable } from '../terminal/output';
import { waitForProjector, type WaitOptions } from './wait-for-projector';

const titles: Record<Verification['results'][number]['model'], string> = { routes: 'routes', linkList: 'link list' };

export async function verify(options: WaitOptions & { dryRun?: boolean; json?: boolean }): Promise<void> {
  const verification = await runVerification(connect(), { repair: !options.dryRun }, options);
  if (options.json) printJson(verification);
  else printReport(verification);
  requireNoFaults(verification);
}

export async function runVerification(
  api: WaypostClient,
  request: NewVerification,
  wait: WaitOptions,
): Promise<Verification> {
  let verification = await api.startVerification(request);
  await waitForProjector(wait, async () => {
    verification = await api.getVerification(verification.id);
    const { state, progress } = verification;
    if (state === 'done' || state === 'failed') return undefined;
    if (!progress) return { label: 'Waiting for the projector' };
    const { step, done, total } = progress;
    return { label: step, share: done / total, detail: `${done} of ${total}` };
  });
  return verification;
}

export function requireNoFaults({ results, failure, repair }: Verification): void {
  if (failure !== null) throw new Failure(`The verification broke off: ${failure}`);
  const left = results.reduce((sum, result) => sum + result.left, 0);
  if (left === 0) return;
  const entries = left === 1 ? '1 entry is' : `${left} entries are`;
  throw new Failure(repair ? `${entries} still amiss` : `${entries} amiss. Run it without --dry-run to repair`);
}

function printReport({ results, findings }: Verification): void {
  if (findings.length > 0) {
    printTable(
      ['read model', 'fault', 'entry'],
      findings.map(({ model, kind, name }) => [titles[model], kind, name]),
    );
    print('');
  }
  printTable(
    ['read model', 'checked', 'missing', 'wrong', 'stray', 'repaired'],
    results.map(({ model, checked, missing, wrong, stray, left }) => [
      titles[model],
      checked,
      missing,
      wrong,
      stray,
      Math.max(0, missing + wrong + stray - left),
    ]),
  );
}
