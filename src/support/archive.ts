type Json = number | string | boolean | null | undefined | readonly Json[] | JsonMap;
type JsonMap = { readonly [key: string]: Json };

/**
 * State on its way into a checkpoint or out of one. One method describes an object's state for
 * both directions, so the two cannot disagree.
 */
export interface Archive {
  readonly isRestoring?: boolean;
  /** Set if the state is being restored into a case that differs from the one that saved it. */
  readonly hasCaseChanged?: boolean;
  /** Saves and returns `current`, or returns what was saved. It is the same on every rank. */
  value<T extends Json>(name: string, current: T): T;
  /** Saves or fills a value for each owned cell, in a form that any thread count can read. */
  cells(name: string, values: Float64Array): void;
  /** The same for what flows out of the owner of each face, inner and then boundary. */
  faces(name: string, values: Float64Array): void;
}

/**
 * The solver's memory, which is no part of the solution but decides its last bits. It is restored
 * only for the same case and partition, and in the order in which it was saved.
 */
export interface SolverState extends Pick<Archive, 'value'> {
  arrays(...arrays: ArrayBufferView[]): void;
}
