import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { LoadedCase } from '../case/load.js';
import { countCells } from '../mesh/generators/generate.js';
import { usableCores } from '../parallel/machine.js';
import { planResources, type Demand } from './resources.js';

/** Below this share, a member costs more to start than it saves. */
const FEWEST_CELLS_A_MEMBER = 100_000;
/** The supervisor makes a mesh this small sooner than a worker could start. */
const MOST_CELLS_WITHOUT_CREW = 5000;
/** Every member hears from every other, and memory bandwidth limits their work anyway. */
const MOST_MEMBERS = 32;
/** Roughly, in any format. */
const FILE_BYTES_A_CELL = 50;

export interface CrewPlan {
  /** The workers that prepare the mesh: so many of their own, none but the supervisor, or the ranks. */
  readonly crew: number | 'supervisor' | 'ranks';
  /** How many will solve, if that can be told beforehand. */
  readonly threads?: number;
}

export function planCrew({ settings, directory }: LoadedCase, demand: Demand): CrewPlan {
  const sizeFor = (cells: number, threads: number): number => {
    const useful = Math.floor(cells / FEWEST_CELLS_A_MEMBER);
    return Math.max(1, Math.min(threads, usableCores(), useful, MOST_MEMBERS));
  };
  const { mesh } = settings;
  if ('file' in mesh) {
    // Over MPI a process has one thread, unless it is told otherwise.
    const mostThreads = demand.threads ?? (demand.processes ? 1 : Infinity);
    return { crew: sizeFor(guessCells(resolve(directory, mesh.file)), mostThreads) };
  }
  const cells = countCells(mesh);
  const { threads } = planResources(settings, cells, demand);
  if (cells <= MOST_CELLS_WITHOUT_CREW) return { crew: 'supervisor', threads };
  const areFew = threads <= Math.min(usableCores(), MOST_MEMBERS);
  return { crew: areFew ? 'ranks' : sizeFor(cells, threads), threads };
}

function guessCells(path: string): number {
  const folder = path.replace(/[^/\\]*\.foam$/, '');
  const faceLists = ['.', 'polyMesh', 'constant/polyMesh'].flatMap((place) =>
    ['faces', 'faces.gz'].map((name) => resolve(folder, place, name)),
  );
  return Math.max(...[path, ...faceLists].map(bytesIn)) / FILE_BYTES_A_CELL;
}

function bytesIn(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0; // If that matters, the reader will say so.
  }
}
