import { Interruption } from '../support/errors.js';

/** Aborts on the first Ctrl-C or SIGTERM. A second Ctrl-C ends the process at once. */
export function interruptionSignal(): AbortSignal {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Interruption('Interrupted.'));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  return controller.signal;
}
