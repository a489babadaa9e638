// The ways in which ranks come by their pieces of a mesh. Each is collective.
import type { Partition, Partitioner } from '../../partition/partition.js';
import type { Communicator } from '../parallel/communicator.js';
import { broadcast } from '../parallel/gather-objects.js';
import type { BlockStructure } from './generators/block-layout.js';
import { BlockMesh } from './generators/block-mesh.js';
import type { MeshPiece } from './mesh.js';
import { migrate } from './slices/migration.js';
import { partitionSlices } from './slices/partition.js';
import { Slices, type MeshSlice } from './slices/slice.js';

export interface Distributed extends Omit<Partition, 'part'> {
  readonly piece: MeshPiece;
  /** The time in which one rank of each process worked alone. */
  readonly serialSeconds: number;
}

/** Rank 0 divides the boxes, and each rank makes its own. */
export function distributeBlocks(
  comm: Communicator,
  structure: BlockStructure,
  partitioner: Partitioner,
): Distributed {
  const startedAt = performance.now();
  const blocks = new BlockMesh(structure, comm.size);
  const { part, ...method } = broadcast(comm, () => blocks.partition(partitioner));
  const serialSeconds = (performance.now() - startedAt) / 1000;
  return { ...method, serialSeconds, piece: blocks.piece(part, comm) };
}

/** `slice` is given to the first rank of each process that has read one. */
export function distributeSlices(
  comm: Communicator,
  slice: MeshSlice | undefined,
  partitioner: Partitioner,
): Distributed {
  const startedAt = performance.now();
  const slices = new Slices(comm, slice);
  const { part, ...method } = partitionSlices(slices, comm.size, partitioner);
  const serialSeconds = (performance.now() - startedAt) / 1000;
  return { ...method, serialSeconds, piece: migrate(slices, part) };
}
