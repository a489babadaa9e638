import type { Communicator } from '../parallel/communicator.js';
import type { FaceGeometry } from './geometry.js';
import type { Mesh } from './mesh.js';
import type { WholeNumbers } from './piece.js';
import { difference, dot } from './vectors.js';

export interface MeshQuality {
  /** Of the whole body, if the mesh is a wedge of it [m³]. */
  readonly volume: number;
  readonly smallestCell: number;
  readonly largestCell: number;
  /** The angle between an inner face's normal and the line that joins its cells [degrees]. */
  readonly nonOrthogonality: { readonly mean: number; readonly max: number };
  /** How far that line passes from the face's centre, over the line's length. */
  readonly skewness: { readonly mean: number; readonly max: number };
  /** The cells that have no positive volume, if there are any. */
  readonly inverted?: {
    readonly count: number;
    readonly firstCell: number;
    readonly position: readonly number[];
  };
}

/** A subdomain, or a whole mesh on one rank. */
export interface MeasuredCells {
  readonly comm: Pick<Communicator, 'sum' | 'min' | 'max'>;
  readonly cellCount: number;
  readonly globalCell: WholeNumbers;
  readonly inner: Pick<Mesh, 'owner' | 'neighbour'> & { readonly count: number };
  readonly innerGeometry: FaceGeometry;
  readonly centres: Float64Array;
  readonly volumes: Float64Array;
}

/** A measure of inner face f, which is NaN if the face has no area. */
export type FaceMeasure = (f: number) => number;

export function faceMeasures(
  mesh: MeasuredCells,
): Record<'nonOrthogonality' | 'skewness', FaceMeasure> {
  const { inner, innerGeometry, centres } = mesh;
  const { areas } = innerGeometry;
  const d = new Float64Array(3);
  const toFace = new Float64Array(3);
  return {
    nonOrthogonality(f) {
      difference(d, centres, inner.neighbour[f], centres, inner.owner[f]);
      const cosine = dot(d, 0, areas, f) / Math.sqrt(dot(d, 0, d, 0) * dot(areas, f, areas, f));
      return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
    },
    skewness(f) {
      difference(d, centres, inner.neighbour[f], centres, inner.owner[f]);
      difference(toFace, innerGeometry.centres, f, centres, inner.owner[f]);
      const crossing = dot(toFace, 0, areas, f) / dot(d, 0, areas, f);
      for (let axis = 0; axis < 3; axis++) toFace[axis] -= crossing * d[axis];
      return Math.sqrt(dot(toFace, 0, toFace, 0) / dot(d, 0, d, 0));
    },
  };
}

/** Collective. Volumes are those of the cells as meshed: see `ofWholeBody`. */
export function measureQuality(mesh: MeasuredCells): MeshQuality {
  const { comm, volumes } = mesh;
  const { nonOrthogonality, skewness } = faceMeasures(mesh);
  return {
    volume: comm.sum(volumes.reduce((sum, volume) => sum + volume, 0)),
    smallestCell: comm.min(volumes.reduce((least, volume) => Math.min(least, volume))),
    largestCell: comm.max(volumes.reduce((most, volume) => Math.max(most, volume))),
    nonOrthogonality: summarise(mesh, nonOrthogonality),
    skewness: summarise(mesh, skewness),
    inverted: findInverted(mesh),
  };
}

/** Each cell of a wedge stands for a whole ring. */
export function ofWholeBody(
  quality: MeshQuality,
  { multiplicity = 1 }: Pick<Mesh, 'multiplicity'>,
): MeshQuality {
  return {
    ...quality,
    volume: multiplicity * quality.volume,
    smallestCell: multiplicity * quality.smallestCell,
    largestCell: multiplicity * quality.largestCell,
  };
}

function summarise(mesh: MeasuredCells, measure: FaceMeasure): { mean: number; max: number } {
  const { comm, inner, cellCount } = mesh;
  let worst = 0;
  let total = 0;
  let faces = 0;
  for (let f = 0; f < inner.count; f++) {
    const value = measure(f);
    if (Number.isNaN(value)) continue;
    const share = inner.neighbour[f] < cellCount ? 1 : 0.5; // Two ranks hold a cut face.
    worst = Math.max(worst, value);
    total += share * value;
    faces += share;
  }
  return { mean: comm.sum(total) / (comm.sum(faces) || 1), max: comm.max(worst) };
}

function findInverted(mesh: MeasuredCells): MeshQuality['inverted'] {
  const { comm, globalCell, centres, volumes } = mesh;
  const own = Float64Array.from(globalCell).filter((_, cell) => !(volumes[cell] > 0));
  const count = comm.sum(own.length);
  if (count === 0) return undefined;
  const firstCell = comm.min(own.reduce((least, cell) => Math.min(least, cell), Infinity));
  const local = globalCell.indexOf(firstCell);
  const position = [0, 1, 2].map((axis) => comm.sum(local < 0 ? 0 : centres[3 * local + axis]));
  return { count, firstCell, position };
}
