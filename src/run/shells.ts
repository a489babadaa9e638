import type { Subdomain } from '../mesh/subdomain.js';
import { dot } from '../mesh/vectors.js';

/** The name that the means over shells have among the lines. */
export const SHELLS = 'shells';

/**
 * The volume means over shells of equal thickness about the origin, from the innermost centre of a cell to the
 * outermost. Each row has a shell's mean radius and then each array's mean. An empty shell has none. Collective.
 */
export function averageOverShells(
  { comm, centres, volumes }: Subdomain,
  count: number,
  arrays: readonly (Float64Array | undefined)[],
): number[][] {
  const radii = volumes.map((_, cell) => Math.sqrt(dot(centres, cell, centres, cell)));
  const inner = comm.min(radii.reduce((a, b) => Math.min(a, b), Infinity));
  const outer = comm.max(radii.reduce((a, b) => Math.max(a, b), 0));
  const shells = radii.map((radius) =>
    Math.min(count - 1, Math.floor((count * (radius - inner)) / (outer - inner)) || 0),
  );
  const [weights, ...sums] = [volumes.map(() => 1), radii, ...arrays].map((values) => {
    const own = new Float64Array(count);
    values?.forEach((value, cell) => (own[shells[cell]] += volumes[cell] * value));
    comm.sumEach(own);
    return own;
  });
  return [...weights].flatMap((weight, k) =>
    weight > 0 ? [sums.map((own) => own[k] / weight)] : [],
  );
}
