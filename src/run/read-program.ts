// Reads a mesh file in a worker of its own, which can be stopped, and whose garbage goes with it.
import type { Case } from '../case/schema.js';
import { readSlice } from '../formats/mesh-file.js';
import type { MeshReading } from '../formats/mesh-reading.js';
import type { MeshSlice } from '../mesh/slices/slice.js';
import type { Communicator } from '../parallel/communicator.js';
import { expectCells, type Demand } from './resources.js';

export interface ReadRequest {
  readonly settings: Case;
  readonly path: string;
  readonly demand: Demand;
  /** This one's place among the processes. */
  readonly process: number;
}

export interface FileContents {
  readonly slice?: MeshSlice;
  readonly notices: readonly string[];
}

export default function read(
  _: Communicator,
  { settings, path, demand, process }: ReadRequest,
): FileContents {
  const notices: string[] = [];
  const reading: MeshReading = {
    notice: (message) => notices.push(message),
    expectCells: (cells) => expectCells(settings, cells, demand),
  };
  return { slice: readSlice(path, reading, process, demand.processes), notices };
}
