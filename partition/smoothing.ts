import { ALONE, type Crew, type Range } from '../src/support/crew.js';
import { sharedJoin } from '../src/support/shared-array.js';
import type { Graph } from './graph.js';

/** Whether a vertex should change part when that leaves the cut as long as it was. */
type TieRule = (from: number, to: number, sizes: Int32Array) => boolean;

const upwards: TieRule = (from, to) => to > from;
const downwards: TieRule = (from, to) => to < from;
const towardsBalance: TieRule = (from, to, sizes) => sizes[to] + 1 < sizes[from];

/**
 * On a grid no single move shortens a step in the cut. So moves that tie are made too, all one
 * way and then all the other: they wear down bumps and fill dents a whole layer at a time.
 */
const sweeps = [upwards, downwards, upwards, downwards, towardsBalance];

/**
 * Shortens the cut in place by moving single vertices across it, and drains parts that are over
 * `capacity` into their neighbours. It keeps the parts' `sizes`, a shared array, up to date.
 * Between them, the lists in `nearCut` must hold every vertex on the cut. `regions` groups the parts.
 */
export function smoothCut(
  part: Int32Array,
  graph: Graph,
  sizes: Int32Array,
  capacity: number,
  nearCut: readonly Int32Array[],
  regions: readonly Range[],
  crew: Crew = ALONE,
): void {
  const smoother = new Smoother(part, graph, sizes, capacity);
  let loose = crew.divide(nearCut, (vertices) => sharedJoin([smoother.findLoose(vertices)]));
  // Each move depends on those before it, unless they are kept inside different regions.
  if (regions.length > 1) {
    loose = crew.divide(regions, (region) => {
      const own = sharedJoin(loose).filter((v) => isIn(region, part[v]));
      const rest = smoother.smooth(own, region);
      return sharedJoin([[...own, ...rest].filter((v) => smoother.isOnRim(v, region))]);
    });
  }
  crew.share(() => void smoother.smooth(sharedJoin(loose), { start: 0, end: sizes.length }));
}

const isIn = ({ start, end }: Range, part: number): boolean => part >= start && part < end;

class Smoother {
  private readonly smallestSize: number;
  /** Scratch, all zeros between uses. */
  private readonly edgesToPart: Int32Array;
  private readonly isQueued: Uint8Array;

  constructor(
    private readonly part: Int32Array,
    private readonly graph: Graph,
    private readonly sizes: Int32Array,
    private readonly capacity: number,
  ) {
    const parts = sizes.length;
    // As far below the mean as the capacity is above it.
    this.smallestSize = Math.max(1, Math.floor((2 * part.length) / parts) - capacity);
    this.edgesToPart = new Int32Array(parts);
    this.isQueued = new Uint8Array(part.length);
  }

  findLoose(vertices: Int32Array): number[] {
    const loose: number[] = [];
    for (let k = 0; k < vertices.length; k++)
      if (this.isLoose(vertices[k])) loose.push(vertices[k]);
    return loose;
  }

  /** Moves vertices between the parts of a region. Returns those that it tried last. */
  smooth(vertices: Int32Array, region: Range): number[] {
    let loose = Array.from(vertices.sort());
    for (const acceptsTie of sweeps) loose = this.sweep(loose, region, acceptsTie);
    return loose;
  }

  isOnRim(v: number, region: Range): boolean {
    const { start, adjacent } = this.graph;
    for (let e = start[v]; e < start[v + 1]; e++)
      if (!isIn(region, this.part[adjacent[e]])) return true;
    return false;
  }

  /** Moves the given vertices, and those that this loosens. Returns the ones to try next time. */
  private sweep(vertices: number[], region: Range, acceptsTie: TieRule): number[] {
    const { part, sizes, isQueued } = this;
    const { start, adjacent } = this.graph;
    const queue: number[] = [];
    const enqueueIfLoose = (v: number): void => {
      if (isQueued[v] || !isIn(region, part[v]) || !this.isLoose(v)) return;
      isQueued[v] = 1;
      queue.push(v);
    };
    vertices.forEach(enqueueIfLoose);

    for (let next = 0; next < queue.length; next++) {
      const v = queue[next];
      isQueued[v] = 0;
      const from = part[v];
      const to = this.bestPart(v, region, acceptsTie);
      if (to === from) continue;
      part[v] = to;
      sizes[from]--;
      sizes[to]++;
      for (let e = start[v]; e < start[v + 1]; e++) {
        if (part[adjacent[e]] !== to) enqueueIfLoose(adjacent[e]);
      }
    }
    return queue;
  }

  /** A quick test that rules out most of the cut: the vertices that their own part holds firmly. */
  private isLoose(v: number): boolean {
    const { part } = this;
    const { start, adjacent } = this.graph;
    const own = part[v];
    let cutEdges = 0;
    let ownEdges = 0;
    for (let e = start[v], last = start[v + 1]; e < last; e++) {
      if (part[adjacent[e]] !== own) cutEdges++;
      else if (adjacent[e] !== v) ownEdges++;
    }
    return cutEdges > 0 && (cutEdges >= ownEdges || this.sizes[own] > this.capacity);
  }

  /** Of the parts that v may be in, the one it has most edges to. */
  private bestPart(v: number, region: Range, acceptsTie: TieRule): number {
    const { part, sizes, edgesToPart, capacity } = this;
    const { start, adjacent } = this.graph;
    const from = part[v];
    if (sizes[from] <= this.smallestSize) return from;

    for (let e = start[v]; e < start[v + 1]; e++) {
      if (adjacent[e] !== v) edgesToPart[part[adjacent[e]]]++;
    }
    let best = from;
    let mostEdges = sizes[from] > capacity ? 0 : edgesToPart[from];
    for (let e = start[v]; e < start[v + 1]; e++) {
      const to = part[adjacent[e]];
      const edges = edgesToPart[to];
      edgesToPart[to] = 0;
      if (to === from || edges < mostEdges || !isIn(region, to) || sizes[to] >= capacity) continue;
      if (edges > mostEdges || acceptsTie(from, to, sizes)) {
        best = to;
        mostEdges = edges;
      }
    }
    return best;
  }
}
