import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { HaloflowError } from '../src/support/errors.js';
import { vertexCount, type WeightedGraph } from './graph.js';

export const metisPath = fileURLToPath(new URL('../wasm/metis.wasm', import.meta.url));

/** METIS could not be loaded, or gave no partition. */
export class MetisError extends HaloflowError {
  override name = 'MetisError';
}

interface MetisExports {
  memory: { buffer: ArrayBuffer };
  _initialize(): void;
  malloc(bytes: number): number;
  METIS_PartGraphKway(...addresses: number[]): number;
}

// From metis.h.
const statusOk = 1;
const optionCount = 40;
const attemptsOption = 7;
const imbalanceOption = 16;
const useDefault = -1;

const outOfMemorySignal = 6; // what GKlib raises when an allocation fails
const badFileDescriptor = 8; // a WASI error number

const outOfMemory = 'METIS ran out of memory (WebAssembly allows it 4 GiB at most)';

/** METIS takes a few milliseconds for a graph of this size. */
const CHEAP_VERTICES = 6000;

let compiled: WebAssembly.Module | undefined;

export function isMetisBuilt(): boolean {
  return existsSync(metisPath);
}

/**
 * METIS's multilevel k-way partition, into two or more parts. It aims to keep each within 1 + `tolerance`
 * of the mean weight, but may miss that, and may leave one empty.
 */
export function metisPartition(graph: WeightedGraph, parts: number, tolerance: number): Int32Array {
  try {
    return callMetis(instantiate(), graph, parts, tolerance);
  } catch (error) {
    if (error instanceof MetisError) throw error;
    throw new MetisError(`METIS failed (${String(error)})`, { cause: error });
  }
}

/** An instance serves one call: its memory cannot shrink, and a trap leaves it unusable. */
function instantiate(): MetisExports {
  compiled ??= new WebAssembly.Module(readFileSync(metisPath));

  // METIS asks the system only to print, so every system call is refused.
  const systemCalls = new Proxy({}, { get: () => () => badFileDescriptor });
  const raise = (signal: number): never => {
    throw new MetisError(
      signal === outOfMemorySignal ? outOfMemory : 'METIS met an internal error',
    );
  };

  const instance = new WebAssembly.Instance(compiled, {
    wasi_snapshot_preview1: systemCalls,
    loader: { raise },
  });
  const metis = instance.exports as unknown as MetisExports;
  metis._initialize();
  return metis;
}

function callMetis(
  metis: MetisExports,
  graph: WeightedGraph,
  parts: number,
  tolerance: number,
): Int32Array {
  // Any allocation may grow the memory and detach its views, so no view is kept.
  const view = (address: number, length: number): Int32Array =>
    new Int32Array(metis.memory.buffer, address, length);
  const allocate = (length: number): number => {
    const address = metis.malloc(length * Int32Array.BYTES_PER_ELEMENT) >>> 0;
    if (address === 0) throw new MetisError(outOfMemory);
    return address;
  };
  const copyIn = (values: ArrayLike<number>): number => {
    const address = allocate(values.length);
    view(address, values.length).set(values);
    return address;
  };

  const options = new Int32Array(optionCount).fill(useDefault);
  // A few long cuts turn out well or badly by chance, where many average out.
  options[attemptsOption] = parts <= 4 && vertexCount(graph) <= CHEAP_VERTICES ? 4 : 1;
  options[imbalanceOption] = Math.max(1, Math.round(1000 * tolerance));

  const vertices = vertexCount(graph);
  const part = allocate(vertices);
  const omitted = 0;
  const status = metis.METIS_PartGraphKway(
    copyIn([vertices]),
    copyIn([1]), // weights a vertex
    copyIn(graph.start),
    copyIn(graph.adjacent),
    copyIn(graph.vertexWeight),
    omitted, // communication sizes
    copyIn(graph.edgeWeight),
    copyIn([parts]),
    omitted, // target weights: all equal
    omitted, // tolerances: taken from the options
    copyIn(options),
    allocate(1), // receives the edge cut
    part,
  );
  if (status !== statusOk) throw new MetisError(`METIS failed with status ${status}`);

  const result = view(part, vertices).slice();
  if (result.some((p) => p < 0 || p >= parts)) throw new MetisError('METIS gave an invalid part');
  return result;
}
