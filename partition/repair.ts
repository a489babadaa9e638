/**
 * Makes sure, in place, that every part holds between one and `capacity` vertices, whatever that
 * does to the cut. METIS misses both limits on graphs with only a few vertices a part.
 */
export function repairParts(part: Int32Array, sizes: Int32Array, capacity: number): void {
  const parts = sizes.length;

  /** Moves vertices from parts that hold more than `limit` to parts that hold fewer. */
  const levelTo = (limit: number): void => {
    let to = 0;
    for (let v = 0; v < part.length; v++) {
      if (sizes[part[v]] <= limit) continue;
      while (to < parts && sizes[to] >= limit) to++;
      if (to === parts) return;
      sizes[part[v]]--;
      sizes[to]++;
      part[v] = to;
    }
  };

  if (sizes.includes(0)) levelTo(1);
  if (sizes.some((size) => size > capacity)) levelTo(capacity);
}
