import { withTimeout } from '@waypost/concurrency';
import { projectorLimits } from '../limits';

/** Stops waiting for work that hangs on an unresponsive server. The next projector repeats that work. */
export function withShutdownTimeout(stopping: Promise<void>): Promise<void> {
  return withTimeout(stopping, projectorLimits.shutdownTimeoutMs, () => undefined);
}
