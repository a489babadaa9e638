/**
 * Makes sure, in place, that no part is empty and none is over 1 + `tolerance` of the mean weight by a
 * whole vertex, whatever that does to the cut. METIS misses both limits with only a few vertices a part.
 */
export function repairParts(
  part: Int32Array,
  weights: Int32Array,
  parts: number,
  tolerance: number,
): void {
  const loads = new Float64Array(parts);
  for (let v = 0; v < part.length; v++) loads[part[v]] += weights[v];
  const mean = loads.reduce((sum, load) => sum + load) / parts;

  /** Moves vertices from parts that would still weigh `limit` without them to parts that weigh less. */
  const levelTo = (limit: number): void => {
    for (let v = 0, to = 0; v < part.length; v++) {
      if (loads[part[v]] - weights[v] < limit) continue;
      while (to < parts && loads[to] >= limit) to++;
      if (to === parts) return;
      loads[part[v]] -= weights[v];
      loads[to] += weights[v];
      part[v] = to;
    }
  };

  if (loads.includes(0)) levelTo(1);
  levelTo(Math.max(Math.ceil(mean), Math.floor(mean * (1 + tolerance))));
}
