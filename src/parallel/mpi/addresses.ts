/** Each kind of message has tags of its own. */
export const Kind = { reduction: 0, halo: 1, label: 2, parcel: 3 } as const;
const KINDS = Object.keys(Kind).length;

/** Process p has the ranks from p × threads on. MPI knows only processes, so tags name the threads. */
export class Addresses {
  constructor(readonly threads: number) {}

  processOf(rank: number): number {
    return Math.floor(rank / this.threads);
  }

  threadOf(rank: number): number {
    return rank % this.threads;
  }

  tag(kind: number, sender: number, receiver: number): number {
    return kind + KINDS * (this.threadOf(sender) + this.threads * this.threadOf(receiver));
  }
}
