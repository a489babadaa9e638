import { expect } from 'vitest';
import { add, cross, dot, mean, subtract, times } from './vectors.js';

export const pointAt = ({ points }, label) => [...points.subarray(3 * label, 3 * label + 3)];

export function faceLoop({ faceStart, facePoints }, face) {
  return [...facePoints.subarray(faceStart[face], faceStart[face + 1])];
}

/** The points of a patch, once for each face that has them. */
export function patchPoints(mesh, name) {
  const { start, count } = mesh.patches.find((patch) => patch.name === name);
  const labels = mesh.facePoints.subarray(mesh.faceStart[start], mesh.faceStart[start + count]);
  return Array.from(labels, (label) => pointAt(mesh, label));
}

/** Each cell's faces, as loops of point labels that run anticlockwise seen from outside it. */
export function cellLoops(mesh) {
  const cells = Array.from({ length: mesh.cellCount }, () => []);
  mesh.owner.forEach((cell, face) => cells[cell].push(faceLoop(mesh, face)));
  mesh.neighbour.forEach((cell, face) => cells[cell].push(faceLoop(mesh, face).reverse()));
  return cells;
}

const edgesOf = (loop) => loop.map((item, index) => [loop.at(index - 1), item]);

/** Each cell's volume, by the divergence theorem, and the mean of its vertices. */
export function measureCells(mesh) {
  return cellLoops(mesh).map((loops) => {
    const vertexMean = mean([...new Set(loops.flat())].map((label) => pointAt(mesh, label)));
    let volume = 0;
    for (const loop of loops) {
      const corners = loop.map((label) => subtract(pointAt(mesh, label), vertexMean));
      const area = edgesOf(corners).map(([from, to]) => times(1 / 2, cross(from, to)));
      volume += dot(area.reduce(add), mean(corners)) / 3;
    }
    return { volume, vertexMean };
  });
}

export const cellVolumes = (mesh) => measureCells(mesh).map(({ volume }) => volume);

/** Checks all that the `Mesh` type promises. */
export function expectValidMesh(mesh) {
  const { points, faceStart, facePoints, owner, neighbour, patches } = mesh;
  expect(faceStart.length).toBe(owner.length + 1);
  expect(faceStart.at(-1)).toBe(facePoints.length);
  expect(
    neighbour.every((cell, face) => owner[face] < cell),
    'owner < neighbour',
  ).toBe(true);

  let nextFace = neighbour.length;
  for (const { start, count } of patches) {
    expect(start).toBe(nextFace);
    nextFace += count;
  }
  expect(nextFace).toBe(owner.length);

  const pointCount = points.length / 3;
  const extent = points.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0);
  const place = (label) => pointAt(mesh, label).map((x) => Math.round((1e10 * x) / extent));
  const used = [...new Set(facePoints)];
  expect(used.length, 'points in use').toBe(pointCount);
  expect(new Set(used.map((label) => place(label).join())).size, 'distinct points').toBe(
    pointCount,
  );

  expect(
    cellLoops(mesh).findIndex((loops) => !isClosed(loops)),
    'first open cell',
  ).toBe(-1);
  expect(
    cellVolumes(mesh).findIndex((volume) => !(volume > 0)),
    'first inverted cell',
  ).toBe(-1);
}

/** A closed surface passes along each of its edges once in each direction. */
function isClosed(loops) {
  const edges = loops.flatMap(edgesOf);
  const directed = new Set(edges.map(String));
  return (
    directed.size === edges.length && edges.every(([from, to]) => directed.has(`${to},${from}`))
  );
}
