// The cells of a polyMesh, which its files give only through their faces.
import { pointsOfFace } from '../../mesh/faces.js';
import { measureListedFaces } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { wholeNumber, commOf } from '../../mesh/piece.js';
import { describePoint } from '../../mesh/vectors.js';
import { countFrom } from '../../support/count-from.js';
import { InputError } from '../../support/errors.js';

/** The share of a cell's area, seen along any axis, that may be missing. */
const LARGEST_GAP = 1e-6;
/** So many faces are measured at a time. */
const BATCH = 2 ** 16;

/** Some converters ignore the rule that an owner has the lower number. */
export function orientFaces(mesh: Mesh): void {
  const { owner, neighbour } = mesh;
  for (let face = 0; face < neighbour.length; face++) {
    if (wholeNumber(mesh, 'cells', owner[face]) < wholeNumber(mesh, 'cells', neighbour[face]))
      continue;
    [owner[face], neighbour[face]] = [neighbour[face], owner[face]];
    pointsOfFace(mesh, face).reverse();
  }
}

/** The outward area vectors of a closed cell cancel, even where it has hanging nodes. Collective. */
export function checkClosed(mesh: Mesh, folder: string): void {
  const { cellCount, owner, neighbour } = mesh;
  const [gaps, totals] = [new Float64Array(3 * cellCount), new Float64Array(3 * cellCount)];
  const faceCounts = new Int32Array(cellCount);
  for (let first = 0; first < owner.length; first += BATCH) {
    const { areas } = measureListedFaces(
      mesh,
      countFrom(first, Math.min(BATCH, owner.length - first)),
    );
    for (const [cells, outward] of [
      [owner, 1],
      [neighbour, -1],
    ] as const) {
      cells.subarray(first, first + BATCH).forEach((cell, k) => {
        if (cell >= cellCount) return;
        faceCounts[cell]++;
        for (let axis = 0; axis < 3; axis++) {
          gaps[3 * cell + axis] += outward * areas[3 * k + axis];
          totals[3 * cell + axis] += Math.abs(areas[3 * k + axis]);
        }
      });
    }
  }

  const at = gaps.findIndex(
    (gap, index) =>
      faceCounts[Math.floor(index / 3)] < 4 || !(Math.abs(gap) <= LARGEST_GAP * totals[index]),
  );
  const cell = Math.floor(at / 3);
  const number = at < 0 ? Infinity : wholeNumber(mesh, 'cells', cell);
  if (commOf(mesh).min(number) !== number || at < 0) return;
  const face = Math.max(owner.indexOf(cell), neighbour.indexOf(cell));
  const place =
    face < 0
      ? ''
      : `, near ${describePoint(measureListedFaces(mesh, Int32Array.of(face)).centres, 0)},`;
  throw new InputError(
    `${folder}: cell ${number}${place} is not closed: one of its faces is missing, misplaced or ` +
      'turned over. Check "faces", "owner" and "neighbour", or write the mesh again.',
  );
}
