// Workers import this, so it must not load zod or yaml.
import { resolve } from 'node:path';
import type { Partition, Partitioner } from '#partition/partition';
import { readMeshFile, completeMeshFile } from '../formats/mesh-file.js';
import type { MeshReading } from '../formats/mesh-reading.js';
import { distributeSlices, distributeBlocks, type Distributed } from '../mesh/distribute.js';
import { BlockMesh } from '../mesh/generators/block-mesh.js';
import { countCells, generateMesh, blocksOf, type Shape } from '../mesh/generators/generate.js';
import type { Mesh, MeshPiece } from '../mesh/mesh.js';
import { joinPeriodic } from '../mesh/periodic.js';
import { pickPatches, pickZones } from '../mesh/pick.js';
import { scaleMesh } from '../mesh/scale.js';
import { partitionSlices } from '../mesh/slices/partition.js';
import { Slices, asSlice, type MeshSlice } from '../mesh/slices/slice.js';
import { makeWedge } from '../mesh/wedge.js';
import type { Communicator } from '../parallel/communicator.js';
import { soloCommunicator } from '../parallel/solo.js';
import { countFrom } from '../support/count-from.js';
import { standIn } from './gmsh-script.js';
import type { MeshSettings } from './mesh-schema.js';

/** What the ranks need in order to make their pieces of a case's mesh. */
export interface MeshOrder {
  readonly settings: MeshSettings;
  /** Where a mesh file is looked for. */
  readonly directory: string;
  readonly partitioner: Partitioner;
  /** The ranks of each process. */
  readonly threads: number;
  /** What this process has read of a file. Whoever is done with it deletes it, so that its memory can be freed. */
  slice?: MeshSlice;
}

/** The whole mesh that a case describes. A file is looked for from `directory`. */
export function buildMesh(settings: MeshSettings, directory: string, reading: MeshReading): Mesh {
  if ('file' in settings)
    return adapt(
      readMeshFile(resolve(directory, settings.file), reading, settings.scale),
      settings,
    );
  reading.expectCells(countCells(settings));
  return adapt(generateMesh(settings), settings);
}

/** This rank's piece of the same mesh. Collective. */
export function buildPiece(comm: Communicator, order: MeshOrder): Distributed {
  const { settings, directory, partitioner, threads } = order;
  const slice = comm.rank % threads === 0 ? order.slice : undefined;
  delete order.slice;
  const { piece, ...rest } =
    'file' in settings
      ? distributeSlices(comm, slice, partitioner)
      : distributeBlocks(comm, blocksOf(settings), partitioner);
  const scaled =
    'file' in settings
      ? completeMeshFile(piece, resolve(directory, settings.file), settings.scale)
      : scaleMesh(piece, settings.scale ?? 1);
  return { ...rest, piece: adapt(scaled, settings) as MeshPiece };
}

/** The rank that a run on so many would give each cell of a whole `mesh`. `shape` is that of a generated one. */
export function partitionMesh(
  mesh: Mesh,
  parts: number,
  partitioner: Partitioner,
  shape?: Shape,
): Partition {
  if (!shape)
    return partitionSlices(new Slices(soloCommunicator(), asSlice(mesh)), parts, partitioner);
  const blocks = new BlockMesh(blocksOf(shape), parts);
  const { part, ...method } = blocks.partition(partitioner);
  return {
    ...method,
    part: countFrom(0, mesh.cellCount).map((cell) => part[blocks.boxes.of(cell)]),
  };
}

/** Gives the groups of a geometry the names that Gmsh was not told. */
function renamed<Item extends { name: string }>(
  items: readonly Item[],
  groups: object = {},
): Item[] {
  const names = new Map(Object.keys(groups).map((name, k) => [standIn(k), name]));
  return items.map((item) => ({ ...item, name: names.get(item.name) ?? item.name }));
}

function adapt(mesh: Mesh, settings: MeshSettings): Mesh {
  const { axisymmetric, zones, patches, periodic = [] } = settings;
  if ('geometry' in settings)
    mesh = {
      ...mesh,
      patches: renamed(mesh.patches, settings.surfaces),
      zones: renamed(mesh.zones ?? [], settings.volumes),
    };
  if (axisymmetric) mesh = makeWedge(mesh);
  if (zones) mesh = pickZones(mesh, zones);
  if (patches) mesh = pickPatches(mesh, patches);
  for (const [index, pair] of periodic.entries()) {
    mesh = joinPeriodic(mesh, pair, ['mesh', 'periodic', index]);
  }
  return mesh;
}
