import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellVolumes, expectValidMesh } from '../../support/mesh-checks.js';
import { add, cross, dot, lattice, subtract, sum, times } from '../../support/vectors.js';
import { longTest } from '../../support/system.js';
import { blockMesh } from '../../support/pieces.js';

const UNITS = lattice(3)
  .map((index) => subtract(index, [1, 1, 1]))
  .filter((vector) => dot(vector, vector) === 1);

/** The 24 ways to point a block's i, j and k. */
const ROTATIONS = UNITS.flatMap((i) =>
  UNITS.filter((j) => dot(i, j) === 0).map((j) => [i, j, cross(i, j)]),
);

/** The unit cube at `position`, divided `divisions` times in x, y and z however it is turned. */
function cubeBlock(position, axes, divisions) {
  const cells = axes.map((axis) => Math.abs(dot(axis, divisions)));
  const centre = add(position, [0.5, 0.5, 0.5]);
  const place = (local) => axes.map((axis, d) => times(local[d] - 0.5, axis)).reduce(add, centre);
  return {
    corners: lattice(2).map((corner) => dot(place(corner), [1, 3, 9])),
    cells,
    placeNode: (points, at, ...node) => points.set(place(node.map((n, d) => n / cells[d])), at),
  };
}

/** Cubes within a 2 × 2 × 2 stack, with one patch on all the sides that meet no other cube. */
function stackCubes(cubes, divisions) {
  const filled = new Set(cubes.map(({ position }) => position.join()));
  const sides = cubes.flatMap(({ position, axes }, block) =>
    lattice(3, 2, 1)
      .filter(([d, end]) => !filled.has(add(position, times(2 * end - 1, axes[d])).join()))
      .map(([direction, end]) => ({ block, direction, end })),
  );
  const blocks = cubes.map(({ position, axes }) => cubeBlock(position, axes, divisions));
  return { blocks, patches: [{ name: 'walls', kind: 'boundary', sides }] };
}

function pair(firstAxes = ROTATIONS[0], secondAxes = ROTATIONS[0]) {
  const first = { position: [0, 0, 0], axes: firstAxes };
  return stackCubes([first, { position: [1, 0, 0], axes: secondAxes }], [2, 3, 4]);
}

longTest('two blocks join in each of the 24 × 24 orientations', () => {
  for (const [first, second] of lattice(24, 24, 1)) {
    const { blocks, patches } = pair(ROTATIONS[first], ROTATIONS[second]);
    const mesh = blockMesh(blocks, patches, 3);
    expectValidMesh(mesh);
    expect(mesh.points.length / 3).toBe(5 * 4 * 5);
    expect(mesh.neighbour.length).toBe(3 * 3 * 4 + 4 * 2 * 4 + 4 * 3 * 3);
  }
});

test('blocks in any order and with any labels share their sides, edges and corners', () => {
  const eight = { minLength: 8, maxLength: 8 };
  const property = fc.property(
    fc.shuffledSubarray(lattice(2), { minLength: 1 }),
    fc.array(fc.constantFrom(...ROTATIONS), eight),
    fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 3, maxLength: 3 }),
    fc.uniqueArray(fc.nat(999), { minLength: 27, maxLength: 27 }),
    (positions, rotations, divisions, labels) => {
      const cubes = positions.map((position, index) => ({ position, axes: rotations[index] }));
      const { blocks, patches } = stackCubes(cubes, divisions);
      for (const block of blocks) block.corners = block.corners.map((corner) => labels[corner]);

      const mesh = blockMesh(blocks, patches, 3);
      expectValidMesh(mesh);
      expect(mesh.cellCount).toBe(cubes.length * divisions[0] * divisions[1] * divisions[2]);
      expect(sum(cellVolumes(mesh))).toBeCloseTo(cubes.length, 11);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('blocks that divide a shared edge differently are refused', () => {
  const { blocks, patches } = pair();
  blocks[1].cells = blocks[1].cells.map((count) => count + 1);
  expect(() => blockMesh(blocks, patches, 3)).toThrow(/Blocks 0 and 1 .* divide them differently/);
});

test('a side left open, or in two patches, is refused', () => {
  const { blocks, patches } = pair();
  expect(() => blockMesh(blocks, [], 3)).toThrow('1 of the blocks and 0 of the patches');
  expect(() => blockMesh(blocks, [...patches, ...patches], 3)).toThrow('and 2 of the patches');
});
