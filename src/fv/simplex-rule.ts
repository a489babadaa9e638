import type { Interval } from '../expression/interval.js';
import type { Simplex } from '../mesh/shapes.js';

/** A function of the place. */
export interface Density {
  at(x: number, y: number, z: number): number;
  /** Over a box, given by its least x, y and z, and then its greatest. */
  enclose(box: Float64Array): Interval;
}

export interface Rule {
  /** x, y, z and the weight of each point. The weights sum to 1. */
  readonly points: number[];
  mean: number;
}

const MOST_BISECTIONS = 40;
/** A plane crosses at most this many edges of a simplex. */
const MOST_CUTS = 4;
/** Corners are sampled this share of the way to the centroid, and a jump nearer one than `end` is taken to pass through it. */
const INSET = { corner: 1e-9, end: 1e-6 };
/** Bounds that pass the samples by more than this many times their spread may hide a peak. */
const HIDDEN = 4;
/** The two rules may agree by chance, so this share of the samples' spread counts as error too. */
const SPREAD = 0.02;

/** The corners of the simplex at each depth of bisection, its centroid and Gauss points, and its box. */
const stack = new Float64Array(12 * (MOST_BISECTIONS + 1));
const sites = new Float64Array(15);
const box = new Float64Array(6);

/**
 * Finds the mean over some simplices by Gauss's rule of degree 2. Each is bisected along its longest
 * edge until its error, times its share, is within `tolerance`. `width` bounds the function's range.
 * If it `followsJumps`, a simplex is first cut where its edges cross one, which is exact for a plane.
 */
export function adaptiveRule(
  density: Density,
  simplices: readonly Simplex[],
  width: number,
  tolerance: number,
  followsJumps = false,
): Rule {
  const rule: Rule = { points: [], mean: 0 };
  const n = simplices[0].corners.length;

  /** `unseen` is how much a jump or a peak that the samples miss could matter. */
  function add(depth: number, share: number, unseen: number): void {
    placeSites(12 * depth, n);
    const central = density.at(sites[12], sites[13], sites[14]);
    let [mean, least, most] = [0, central, central];
    for (let k = 0; k < 3 * n; k += 3) {
      const value = density.at(sites[k], sites[k + 1], sites[k + 2]);
      mean += value / n;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    if (unseen * share > tolerance) {
      const { low, high, mayJump } = density.enclose(box);
      const mayHide = Math.max(least - low, high - most) > HIDDEN * (most - least);
      // Beside a pole the bounds are infinite, and the samples have to stand in.
      unseen =
        mayJump || mayHide ? (high - low < Infinity ? high - low : Math.max(-least, most)) / 4 : 0;
    }
    const error = Math.max(unseen, Math.abs(mean - central), SPREAD * (most - least));
    const jump = followsJumps && depth < MOST_CUTS ? findJump(density, 12 * depth, n) : undefined;
    if (jump || (error * share > tolerance && depth < MOST_BISECTIONS)) {
      const [i, j, along = 0.5] = jump ?? longestEdge(12 * depth, n);
      for (const moved of [i, j]) {
        stack.copyWithin(12 * (depth + 1), 12 * depth, 12 * (depth + 1));
        for (let axis = 0; axis < 3; axis++)
          stack[moved + 12 + axis] = (1 - along) * stack[i + axis] + along * stack[j + axis];
        add(depth + 1, share * (moved === j ? along : 1 - along), unseen);
      }
      return;
    }
    for (let k = 0; k < 3 * n; k += 3)
      rule.points.push(sites[k], sites[k + 1], sites[k + 2], share / n);
    rule.mean += share * mean;
  }

  for (const { corners, share } of simplices) {
    corners.forEach((corner, k) => stack.set(corner, 3 * k));
    add(0, share, width / 4);
  }
  return rule;
}

/** Fills in the sites and the box of the simplex with n corners at this place in the stack. */
function placeSites(at: number, n: number): void {
  const reach = 1 / Math.sqrt(n + 1);
  for (let axis = 0; axis < 3; axis++) {
    let [centre, low, high] = [0, Infinity, -Infinity];
    for (let k = axis; k < 3 * n; k += 3) {
      centre += stack[at + k] / n;
      low = Math.min(low, stack[at + k]);
      high = Math.max(high, stack[at + k]);
    }
    for (let k = axis; k < 3 * n; k += 3) sites[k] = centre + reach * (stack[at + k] - centre);
    sites[12 + axis] = centre;
    box[axis] = low;
    box[3 + axis] = high;
  }
}

/** The places in the stack of the ends of an edge across which the function jumps, and how far along it does. */
function findJump(density: Density, at: number, n: number): [number, number, number] | undefined {
  const valueAt = (i: number, j: number, along: number, inset = 0): number => {
    const [x, y, z] = [0, 1, 2].map((axis) => {
      const onEdge = (1 - along) * stack[i + axis] + along * stack[j + axis];
      return onEdge + inset * (sites[12 + axis] - onEdge);
    });
    return density.at(x, y, z);
  };
  for (let i = at; i < at + 3 * n; i += 3) {
    for (let j = at; j < i; j += 3) {
      let [low, high] = [INSET.end, 1 - INSET.end];
      const [first, last] = [valueAt(i, j, low, INSET.corner), valueAt(i, j, high, INSET.corner)];
      if (first === last) continue;
      for (let round = 0; round < MOST_BISECTIONS; round++) {
        const middle = 0.5 * (low + high);
        const value = valueAt(i, j, middle);
        if (Math.abs(value - first) < Math.abs(value - last)) low = middle;
        else high = middle;
      }
      if (Math.abs(valueAt(i, j, high) - valueAt(i, j, low)) > 0.5 * Math.abs(last - first))
        return [i, j, low];
    }
  }
  return undefined;
}

/** The places of its ends in the stack. */
function longestEdge(at: number, n: number): [from: number, to: number, along?: number] {
  let [from, to, longest] = [at, at + 3, 0];
  for (let i = at; i < at + 3 * n; i += 3) {
    for (let j = at; j < i; j += 3) {
      const square =
        (stack[i] - stack[j]) ** 2 +
        (stack[i + 1] - stack[j + 1]) ** 2 +
        (stack[i + 2] - stack[j + 2]) ** 2;
      // The margin lets equal edges be chosen alike, whatever their rounding.
      if (square > (1 + 1e-9) * longest) [from, to, longest] = [i, j, square];
    }
  }
  return [from, to];
}
