import {
  HaloflowError,
  InputError,
  SettingError,
  SolutionError,
  type KeyPath,
} from '../support/errors.js';

/** An error on its way out of a worker or a process. Posting the error itself would lose its class. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly key?: KeyPath;
}

export function packFailure(thrown: unknown): Failure {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const key = error instanceof SettingError ? error.key : undefined;
  return { name: error.name, message: error.message, stack: error.stack, key };
}

export function unpackFailure(failure: Failure, rank?: number): HaloflowError {
  const { name, message, key } = failure;
  if (key) return new SettingError(key, message);
  if (name === 'InputError') return new InputError(message);
  if (name === 'SolutionError') return new SolutionError(message);
  if (/allocation failed/i.test(message)) {
    return new InputError('The machine ran out of memory. Use a coarser mesh, or free some.');
  }
  const who = rank === undefined ? '' : `Worker ${rank} crashed: `;
  return new HaloflowError(who + message, { cause: failure.stack });
}
