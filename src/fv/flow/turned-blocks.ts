// Across a rotated periodic face, a matrix sees its neighbour's velocity in that cell's own axes.
import type { Vector } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { VectorField } from '../fields/vector-field.js';

function forEachTurnedFace(
  { mesh, turnedImages }: VectorField,
  visit: (face: number, rotation: readonly number[]) => void,
): void {
  if (turnedImages.length === 0) return;
  const rotations = new Map(turnedImages.map(({ cell, transform }) => [cell, transform.rotation]));
  mesh.inner.neighbour.forEach((cell, face) => {
    const rotation = rotations.get(cell);
    if (rotation) visit(face, rotation);
  });
}

/** upper ← upper R and lower ← Rᵀ lower, for blocks whose velocity starts at `first`. They are filled afresh each time. */
export function turnBlocks(
  { upper, lower }: Coefficients<Vector>,
  size: number,
  velocity: VectorField,
  first = 0,
): void {
  const { dimensions } = velocity.mesh;
  forEachTurnedFace(velocity, (face, R) => {
    const turn = (blocks: Vector, at: number, stride: number): void => {
      const line = Array.from({ length: dimensions }, (_, k) => blocks[at + k * stride]);
      line.forEach(
        (_, j) =>
          (blocks[at + j * stride] = line.reduce((sum, entry, k) => sum + entry * R[3 * k + j], 0)),
      );
    };
    for (let k = 0; k < size; k++) {
      turn(upper, (face * size + first) * size + k, size);
      turn(lower, (face * size + k) * size + first, 1);
    }
  });
}

/** A matrix that serves each component in turn has to leave those couplings to the residual. */
export function dropTurnedCouplings({ upper, lower }: Coefficients, velocity: VectorField): void {
  forEachTurnedFace(velocity, (face) => (upper[face] = lower[face] = 0));
}
