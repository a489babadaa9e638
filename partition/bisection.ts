/**
 * Recursive coordinate bisection of points (x, y, z each) into any number of parts, whose weights
 * differ by about one point's at most. Each cut lies across the longest side of the bounding box.
 */
export function bisectCoordinates(
  coordinates: Float64Array,
  parts: number,
  weights: Int32Array,
): Int32Array {
  const total = weightOf(weights.keys(), weights);
  const part = new Int32Array(weights.length);

  const assign = (
    members: Int32Array,
    before: number,
    firstPart: number,
    endPart: number,
  ): void => {
    if (endPart - firstPart === 1) return members.forEach((point) => (part[point] = firstPart));
    const middlePart = (firstPart + endPart) >> 1;
    const wanted = Math.floor((middlePart * total) / parts) - before;
    const axis = longestAxis(members, coordinates);
    const lower = members.subarray(0, selectLowest(members, wanted, weights, coordinates, axis));
    assign(lower, before, firstPart, middlePart);
    assign(members.subarray(lower.length), before + weightOf(lower, weights), middlePart, endPart);
  };
  assign(Int32Array.from(weights.keys()), 0, 0, parts);
  return part;
}

/** Cuts an order of the vertices into runs of nearly equal weight. */
export function sliceOrder(order: Int32Array, parts: number, weights: Int32Array): Int32Array {
  const total = weightOf(order, weights);
  const part = new Int32Array(order.length);
  let before = 0;
  for (const v of order) {
    part[v] = Math.floor((before * parts) / total);
    before += weights[v];
  }
  return part;
}

function weightOf(points: Iterable<number>, weights: Int32Array): number {
  let sum = 0;
  for (const point of points) sum += weights[point];
  return sum;
}

function longestAxis(points: Int32Array, coordinates: Float64Array): number {
  const extents = [0, 1, 2].map((axis) => extent(points, coordinates, axis));
  return extents.indexOf(Math.max(...extents));
}

function extent(points: Int32Array, coordinates: Float64Array, axis: number): number {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < points.length; i++) {
    const position = coordinates[3 * points[i] + axis];
    if (position < least) least = position;
    if (position > most) most = position;
  }
  return most - least;
}

/**
 * Hoare's selection: moves the points lowest along `axis` to the front, in linear time, until they
 * weigh what is `wanted`. Returns how many they are.
 */
function selectLowest(
  points: Int32Array,
  wanted: number,
  weights: Int32Array,
  coordinates: Float64Array,
  axis: number,
): number {
  // Ties go by number. Otherwise a cut through a layer of a grid would scatter that layer.
  const precedes = (a: number, b: number): boolean => {
    const difference = coordinates[3 * a + axis] - coordinates[3 * b + axis];
    return difference < 0 || (difference === 0 && a < b);
  };

  let low = 0;
  let high = points.length - 1;
  for (let round = 1; low < high; round++) {
    // Golden-ratio steps are repeatable, yet fall in with no pattern of a mesh's numbering.
    const fraction = (round * 0.6180339887) % 1;
    const pivot = points[low + Math.floor(fraction * (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (precedes(points[left], pivot)) left++;
      while (precedes(pivot, points[right])) right--;
      if (left > right) break;
      const held = points[left];
      points[left++] = points[right];
      points[right--] = held;
    }
    // A pivot that both scans stopped on lies between the two sides.
    const below = weightOf(points.subarray(low, right + 1), weights);
    const upTo = below + weightOf(points.subarray(right + 1, left), weights);
    if (wanted < below) high = right;
    else if (wanted < upTo) return right + 1;
    else [low, wanted] = [left, wanted - upTo];
  }
  return low + Number(low === high && 2 * wanted > weights[points[low]]);
}
