import pTimeout from 'p-timeout';
import { projectorLimits } from '../limits';

/** Stops waiting for work that hangs on an unresponsive server. The next projector repeats that work. */
export function withShutdownTimeout(stopping: Promise<void>): Promise<void> {
  return pTimeout(stopping, { milliseconds: projectorLimits.shutdownTimeoutMs, message: false });
}
