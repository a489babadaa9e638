import { test } from 'vitest';
import { gmshMesh, testWithGmsh } from '../support/gmsh.js';
import { CELL_SHAPES, observedOrder, saved } from '../support/manufactured.js';
import { rowsOf } from '../support/verification.js';

test.each(Object.entries(CELL_SHAPES))(
  '%s are second order on finer meshes',
  async (name, mesh) => {
    const files = [10, 20].map((n) => saved(mesh(n)));
    for (const gradient of ['leastSquares', 'greenGauss']) {
      const order = await observedOrder(files, { schemes: { gradient } }, { threads: 2 });
      rowsOf(`Conduction on ${name}`, 'Manufactured solution').atLeast(
        1.8,
        `L2 order, ${gradient}`,
        order,
      );
    }
  },
);

const cube = (size) => `
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Physical Volume("body") = {1};
Physical Surface("xmax") = {2};
Physical Surface("ymax") = {4};
Mesh.MeshSizeMax = ${size};`;

testWithGmsh("Gmsh's irregular tetrahedra are second order", async () => {
  const order = await observedOrder([0.1, 0.035].map((size) => gmshMesh(cube(size))));
  rowsOf('Conduction on Gmsh’s tetrahedra', 'Manufactured solution').atLeast(
    1.8,
    'L2 order',
    order,
  );
});
