/** A failure with a message written for the user, and the exit status that goes with it. */
export class HaloflowError extends Error {
  override name = 'HaloflowError';
  /** 1: a fault of Haloflow's own. */
  readonly exitStatus: number = 1;
}

/** The case, a file or an option is wrong. The message says where, why and what to do. */
export class InputError extends HaloflowError {
  override name = 'InputError';
  override readonly exitStatus: number = 2;
}

/** The solution diverged, or did not converge. */
export class SolutionError extends HaloflowError {
  override name = 'SolutionError';
  override readonly exitStatus: number = 3;
}

export class Interruption extends HaloflowError {
  override readonly exitStatus: number = 130;
}

/** One after which every rank has gone back to the last good state, which is worth writing. */
export class Divergence extends SolutionError {}

/** The path of keys to a value in a case, such as `['boundaries', 'surface']`. */
export type KeyPath = readonly (string | number)[];

/** A wrong case value, found by code that knows its key but not its file and line. */
export class SettingError extends InputError {
  readonly key: KeyPath;

  constructor(key: KeyPath, message: string) {
    super(message);
    this.key = key;
  }
}
