/**
 * Recursive coordinate bisection of points (x, y, z each) into any number of parts, whose sizes
 * differ by one at most. Each cut lies across the longest side of the bounding box.
 */
export function bisectCoordinates(coordinates: Float64Array, parts: number): Int32Array {
  const count = coordinates.length / 3;
  const points = new Int32Array(count);
  for (let i = 0; i < count; i++) points[i] = i;
  const part = new Int32Array(count);

  const assign = (firstPart: number, endPart: number): void => {
    const first = sliceStart(firstPart, parts, count);
    const members = points.subarray(first, sliceStart(endPart, parts, count));
    if (endPart - firstPart === 1) return label(part, members, firstPart);

    const middlePart = (firstPart + endPart) >> 1;
    const rank = sliceStart(middlePart, parts, count) - first;
    selectLowest(members, rank, coordinates, longestAxis(members, coordinates));
    assign(firstPart, middlePart);
    assign(middlePart, endPart);
  };
  assign(0, parts);
  return part;
}

/** Cuts an order of the vertices into runs whose lengths differ by one at most. */
export function sliceOrder(order: Int32Array, parts: number): Int32Array {
  const count = order.length;
  const part = new Int32Array(count);
  for (let p = 0; p < parts; p++) {
    label(part, order.subarray(sliceStart(p, parts, count), sliceStart(p + 1, parts, count)), p);
  }
  return part;
}

function sliceStart(slice: number, slices: number, count: number): number {
  return Math.floor((slice * count) / slices);
}

function label(part: Int32Array, members: Int32Array, value: number): void {
  for (let i = 0; i < members.length; i++) part[members[i]] = value;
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

/** Hoare's selection: moves the `rank` points lowest along `axis` to the front, in linear time. */
function selectLowest(
  points: Int32Array,
  rank: number,
  coordinates: Float64Array,
  axis: number,
): void {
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
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}
