export type NumberArray = Float64Array | Float32Array | Int32Array;

/** What a rank shares with one neighbour. Both sides list the shared items in the same order. */
export interface HaloLink {
  readonly rank: number;
  /** The owned items that the neighbour reads. */
  readonly send: Int32Array;
  readonly receiveCount: number;
}

/** An exchange of `width` numbers an item. Work that needs no halo goes between its two halves. */
export interface Halo {
  begin(owned: NumberArray, width?: number): void;
  /** Fills `halo`, which is of `owned`'s type, with what each neighbour sent, link by link. */
  end(halo: NumberArray, width?: number): void;
  /** Gives back the memory of an exchange that is no longer needed. Collective. */
  close(): void;
}

export interface PrefixSum {
  readonly before: number;
  readonly total: number;
}

/**
 * All that a rank knows of the others. Every method is collective: all ranks call it, in the same
 * order. Results depend on the rank count but never on timing.
 */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  barrier(): void;
  sum(local: number): number;
  max(local: number): number;
  min(local: number): number;
  /** Sums each entry over the ranks, in place, for the price of one reduction. */
  sumEach(values: Float64Array): void;
  /** The sum over the ranks before this one, and over all of them. */
  prefixSum(local: number): PrefixSum;
  /** Sends each array to the rank that is its key. Those that arrive are lent, by ascending sender. */
  send<T extends NumberArray>(
    outgoing: ReadonlyMap<number, T>,
    receive: (sender: number, values: T) => void,
  ): void;
  /** Links must be mutual: if this rank lists another, that one lists this rank. */
  connect(links: readonly HaloLink[]): Halo;
}

/** Like `send`, but returns copies of what arrives. Collective. */
export function deliver<T extends NumberArray>(
  comm: Communicator,
  outgoing: ReadonlyMap<number, T>,
): Map<number, T> {
  const received = new Map<number, T>();
  comm.send(outgoing, (sender, values) => received.set(sender, values.slice() as T));
  return received;
}
