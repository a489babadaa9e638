// OpenFOAM marks a 1D, 2D or axisymmetric mesh only by the types of its patches.
import { listPatches, type ListedPatch } from '../../mesh/faces.js';
import { findBounds, measureListedFaces } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { commOf, wholeNumber } from '../../mesh/piece.js';
import {
  ORIGIN,
  cross,
  minus,
  norm,
  plus,
  unit,
  vectorAt,
  type Vector,
} from '../../mesh/vector-algebra.js';

/** The rounding allowed in a direction or a relative position. */
const TOLERANCE = 1e-4;

type Refusal = (problem: string) => never;

/** Collective. */
export function findDimensions(
  mesh: Mesh,
  refuse: Refusal,
): Pick<Mesh, 'dimensions' | 'multiplicity' | 'axis'> {
  const patches = listPatches(mesh);
  const empty = patches.filter(({ kind }) => kind === 'empty');
  const flanks = patches.filter(({ kind }) => kind === 'wedge');
  checkOneLayer(mesh, empty, refuse);
  checkOneLayer(mesh, flanks, refuse);

  const isUnused = new Float64Array(3);
  for (const { faces } of empty) {
    const { areas } = measureListedFaces(mesh, faces);
    faces.forEach((_, index) => (isUnused[axisOf(vectorAt(areas, index))] = 1));
  }
  commOf(mesh).sumEach(isUnused);

  let wedge: Pick<Mesh, 'multiplicity' | 'axis'> = {};
  if (flanks.length > 0) {
    const { across, slope, axis } = measureWedge(mesh, flanks, refuse);
    const { low, high } = findBounds(mesh);
    if (Math.abs(low[2] + high[2]) < TOLERANCE * high[2]) isUnused[axisOf(across)] = 1;
    wedge = { multiplicity: Math.PI / slope, axis };
  }
  if (!isUnused[2]) return { dimensions: 3, ...wedge };
  return { dimensions: isUnused[1] ? 1 : 2, ...wedge };
}

/** The axis along which a vector lies, or −1. */
function axisOf(vector: Vector): number {
  return unit(vector).findIndex((cosine) => Math.abs(cosine) > 1 - TOLERANCE ** 2);
}

function checkOneLayer(mesh: Mesh, patches: readonly ListedPatch[], refuse: Refusal): void {
  if (patches.length === 0) return;
  const counts = new Int32Array(mesh.cellCount);
  for (const { faces } of patches) for (const face of faces) counts[mesh.owner[face]]++;
  const first = commOf(mesh).sum(wholeNumber(mesh, 'cells', 0) === 0 ? counts[0] : 0);
  const odd = counts.findIndex((count) => count !== first || (count !== 2 && count !== 4));
  if (odd < 0) return;
  refuse(
    `cell ${wholeNumber(mesh, 'cells', odd)} has ${counts[odd]} ${patches[0].kind} faces, but every cell must have them in ` +
      'opposite pairs. Make the mesh one cell thick, or give those patches another type.',
  );
}

/** The direction from one flank to the other, the tangent of half their angle, and where they meet. */
function measureWedge(
  mesh: Mesh,
  flanks: readonly ListedPatch[],
  refuse: Refusal,
): { across: Vector; slope: number; axis: Vector } {
  if (flanks.length !== 2) {
    refuse(`there are ${flanks.length} wedge patches. Give one for each of the two flanks.`);
  }
  const [back, front] = flanks.map(({ faces }) => {
    const { areas } = measureListedFaces(mesh, faces);
    const area = Float64Array.from(
      faces.reduce((sum, _, index) => plus(sum, vectorAt(areas, index)), ORIGIN),
    );
    commOf(mesh).sumEach(area);
    return unit([...area]);
  });
  const across = minus(front, back);
  const slope = norm(plus(front, back)) / norm(across);
  if (!(slope > TOLERANCE && slope < 1)) {
    refuse(
      'the wedge patches do not meet at a small angle. If they are parallel, make them empty.',
    );
  }
  const axis = unit(cross(back, front));
  // Rounded points tilt an axis that was meant to be x, y or z.
  const exact = axisOf(axis);
  return { across, slope, axis: exact < 0 ? axis : axis.map((_, k) => Number(k === exact)) };
}
