import type { RankAccount } from '../run/types.js';

/** Those of a whole run. The ranks differ only by what each has moved since the last reduction. */
export const slowestBytesOf = (ranks: readonly RankAccount[]): number =>
  Math.max(...ranks.map(({ slowestBytes }) => slowestBytes));
