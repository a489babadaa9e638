import { Interruption } from '../support/errors.js';

/** Aborts on Ctrl-C, SIGTERM or SIGHUP. A second Ctrl-C ends the process at once. */
export function interruptionSignal(): AbortSignal {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Interruption('Interrupted.'));
  // The other two often come twice: from a shell or a scheduler, and to the whole group.
  process.once('SIGINT', interrupt).on('SIGTERM', interrupt).on('SIGHUP', interrupt);
  return controller.signal;
}
