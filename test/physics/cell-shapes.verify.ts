import { expect, test } from 'vitest';
import { gmshMesh, testWithGmsh } from '../support/gmsh.js';
import { CELL_SHAPES, observedOrder, saved } from '../support/manufactured.js';

test.each(Object.entries(CELL_SHAPES))(
  '%s are second order on finer meshes',
  async (name, mesh) => {
    const files = [10, 20].map((n) => saved(mesh(n)));
    for (const gradient of ['leastSquares', 'greenGauss']) {
      const order = await observedOrder(files, { schemes: { gradient } }, { threads: 2 });
      console.log(name, gradient, order.toFixed(2));
      expect(order).toBeGreaterThan(1.8);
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
  console.log('Gmsh tetrahedra', order.toFixed(2));
  expect(order).toBeGreaterThan(1.8);
});
