import { expect, test } from 'vitest';
import { cellVolumes, expectValidMesh, faceLoop, patchPoints, pointAt } from './mesh-checks.js';
import { mixedCube, polyhedralCube, prismCube, skewedCube, tetrahedralCube } from './meshes.js';
import { cross, dot, subtract, sum } from './vectors.js';

const planar = { skewedCube, tetrahedralCube, prismCube, mixedCube };

test.each(Object.entries({ ...planar, polyhedralCube }))('%s fills the unit cube', (_, build) => {
  for (const mesh of [build(1), build(2, { distortion: 0.8 }), build(5, { distortion: 0.8 })]) {
    expectValidMesh(mesh);
    expect(sum(cellVolumes(mesh))).toBeCloseTo(1, 12);
    expect(patchPoints(mesh, 'ymax').every(([, y]) => y === 1)).toBe(true);
  }
});

test.each(Object.entries(planar))('distortion leaves the faces of %s planar', (_, build) => {
  const mesh = build(3, { distortion: 0.8 });
  for (const face of mesh.owner.keys()) {
    const [hub, ...rim] = faceLoop(mesh, face).map((label) => pointAt(mesh, label));
    const spokes = rim.map((point) => subtract(point, hub));
    expect(dot(cross(spokes[0], spokes[1]), spokes.at(-1))).toBeCloseTo(0, 14);
  }
});
