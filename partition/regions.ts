// METIS is serial, so many parts are made in two stages: a few regions, and then the parts of each.
import { splitEvenly, type Crew, type Range } from '../src/support/crew.js';
import { groupByKey, membersOf, placesIn } from '../src/support/grouping.js';
import { sharedArray } from '../src/support/shared-array.js';
import { vertexCount, type WeightedGraph } from './graph.js';
import { MetisError, metisPartition, type MetisOptions } from './metis.js';
import type { Placement } from './subgraph.js';

/** For fewer parts METIS is quick enough. */
const leastParts = 16;

/** The parts of each region. */
export function regionsFor(parts: number): Range[] {
  return splitEvenly(parts, parts < leastParts ? 1 : Math.round(Math.sqrt(parts)));
}

/** Each vertex's part, in a shared array. */
export function partitionByRegions(
  graph: WeightedGraph,
  regions: readonly Range[],
  options: MetisOptions,
  crew: Crew,
): Int32Array {
  const counts = regions.map(({ start, end }) => end - start);
  const part = crew.share(() => sharedArray(Int32Array, vertexCount(graph)));
  if (regions.length === 1) {
    runMetis(crew, counts, (parts) => part.set(metisPartition(graph, evenly(parts), options)));
    return part;
  }

  const eachStage = { ...options, tolerance: options.tolerance / 2 };
  const regionOf = crew.share(() => sharedArray(Int32Array, part.length));
  runMetis(crew, [counts], (shares) => regionOf.set(metisPartition(graph, shares, eachStage)));
  const groups = groupByKey(regionOf, regions.length, crew);
  const placement = { rankOf: regionOf, placeOf: placesIn(groups, regionOf, crew) };
  runMetis(crew, counts, (parts, region) => {
    const vertices = membersOf(groups, region);
    const own = metisPartition(within(graph, vertices, placement), evenly(parts), eachStage);
    vertices.forEach((v, place) => (part[v] = regions[region].start + own[place]));
  });
  return part;
}

const evenly = (parts: number): number[] => new Array<number>(parts).fill(1);

/** If METIS fails in any task, all members throw, and so fall back together. */
function runMetis<Task>(
  crew: Crew,
  tasks: readonly Task[],
  work: (task: Task, index: number) => void,
): void {
  const failures = crew.divide(tasks, (task, index) => {
    try {
      return work(task, index);
    } catch (error) {
      if (error instanceof MetisError) return error.message;
      throw error;
    }
  });
  for (const failure of failures) if (typeof failure === 'string') throw new MetisError(failure);
}

/** One region's vertices, and the edges between them. */
function within(
  graph: WeightedGraph,
  vertices: Int32Array,
  { rankOf, placeOf }: Placement,
): WeightedGraph {
  const start = new Int32Array(vertices.length + 1);
  const [adjacent, edgeWeight]: number[][] = [[], []];
  vertices.forEach((v, place) => {
    for (let e = graph.start[v]; e < graph.start[v + 1]; e++) {
      if (rankOf[graph.adjacent[e]] !== rankOf[v]) continue;
      adjacent.push(placeOf[graph.adjacent[e]]);
      edgeWeight.push(graph.edgeWeight[e]);
    }
    start[place + 1] = adjacent.length;
  });
  return {
    start,
    adjacent: new Int32Array(adjacent),
    edgeWeight: new Int32Array(edgeWeight),
    vertexWeight: vertices.map((v) => graph.vertexWeight[v]),
  };
}
