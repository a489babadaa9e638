// Meshes of the unit cube, n lattice cubes along an edge, with the patches xmin to zmax.
// A `distortion` from 0 to about 0.8 skews them smoothly and leaves the boundary where it is.
// Faces stay planar, except those of the distorted polyhedra.

import { sharedArray } from '#src/support/shared-array';
import { add, cross, dot, lattice, mean, subtract, times } from './vectors.js';

/** Cells are drawn on a grid this much finer than the lattice, so every vertex is an integer. */
const SIDE = 4;
const CENTRE = [2, 2, 2];
const AXES = [0, 1, 2];
const AXIS_ORDERS = lattice(3).filter((order) => new Set(order).size === 3);
const PATCH_NAMES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'];

/** Every face of every cell here is normal to one of these. */
const NORMALS = lattice(3)
  .map((index) => subtract(index, [1, 1, 1]))
  .filter((normal) => dot(normal, normal) > 0);

const CUBE = lattice(2).map((corner) => times(SIDE, corner));
const PRISMS = [CUBE.filter(([x, y]) => x >= y), CUBE.filter(([x, y]) => x <= y)];
const TETRAHEDRA = AXIS_ORDERS.map(([a, b, c]) => CUBE.filter((p) => p[a] >= p[b] && p[b] >= p[c]));

/** The cells that join the cube's centre to what `vertices` have on each side normal to `axis`. */
const conesOn = (vertices, axis) =>
  [0, SIDE].map((end) => [...vertices.filter((vertex) => vertex[axis] === end), CENTRE]);
const PYRAMIDS = AXES.flatMap((axis) => conesOn(CUBE, axis));
const PYRAMIDS_AND_TETRAHEDRA = [
  ...conesOn(CUBE, 0),
  ...conesOn(CUBE, 1),
  ...PRISMS.flatMap((prism) => conesOn(prism, 2)),
];

/** n³ hexahedra. */
export function skewedCube(n, { distortion = 0.5 } = {}) {
  return fillCubes(n, distortion, () => [CUBE]);
}

/** 6 n³ tetrahedra. */
export function tetrahedralCube(n, { distortion = 0 } = {}) {
  return fillCubes(n, distortion, () => TETRAHEDRA);
}

/** 2 n³ triangular prisms along z. */
export function prismCube(n, { distortion = 0 } = {}) {
  return fillCubes(n, distortion, () => PRISMS);
}

/** Hexahedra, prisms, pyramids and tetrahedra: all four from n = 2. */
export function mixedCube(n, { distortion = 0 } = {}) {
  // Cubes in one column must agree on whether the sides between them are cut into triangles.
  const columns = [
    [[CUBE], PYRAMIDS],
    [PRISMS, PYRAMIDS_AND_TETRAHEDRA],
  ];
  return fillCubes(n, distortion, ([i, j, k]) => columns[(i + j) % 2][k % 2]);
}

/** n³ + (n + 1)³ truncated octahedra, about the lattice's centres and nodes, cut at the boundary. */
export function polyhedralCube(n, { distortion = 0 } = {}) {
  const vertices = lattice(5)
    .map((index) => subtract(index, CENTRE))
    .filter((vertex) => dot(vertex, vertex) === 5);
  // Cutting adds a vertex where an edge of the cube leaves the cell, and at the cube's corner.
  const squareCentres = NORMALS.filter((axis) => dot(axis, axis) === 1).map((axis) =>
    times(2, axis),
  );

  const cellAbout = (origin) => {
    const inside = (vertex) => add(origin, vertex).every((x) => x >= 0 && x <= SIDE * n);
    const walls = (vertex) => add(origin, vertex).filter((x) => x === 0 || x === SIDE * n).length;
    const onEdges = squareCentres.filter((vertex) => walls(vertex) === 2);
    const atCorner = walls([0, 0, 0]) === 3 ? [[0, 0, 0]] : [];
    return { origin, vertices: [...vertices, ...onEdges, ...atCorner].filter(inside) };
  };
  const centres = lattice(n).map((cube) => add(times(SIDE, cube), CENTRE));
  const nodes = lattice(n + 1).map((node) => times(SIDE, node));
  return convexCellMesh(n, distortion, [...centres, ...nodes].map(cellAbout));
}

function fillCubes(n, distortion, cellsOfCube) {
  const cells = lattice(n).flatMap((cube) =>
    cellsOfCube(cube).map((vertices) => ({ origin: times(SIDE, cube), vertices })),
  );
  return convexCellMesh(n, distortion, cells);
}

function convexCellMesh(n, distortion, cells) {
  const points = [];
  const labels = new Map();
  const labelOf = (vertex) =>
    remember(labels, vertex.join(), () => points.push(vertex.map((x) => x / (SIDE * n))) - 1);

  const hulls = new Map();
  const cellLoops = cells.map(({ origin, vertices }) => {
    const faces = remember(hulls, vertices.join(), () => hullFaces(vertices));
    return faces.map((face) => face.map((vertex) => labelOf(add(origin, vertex))));
  });

  const patchOf = (loop) =>
    PATCH_NAMES.find((_, side) => loop.every((label) => points[label][side >> 1] === side % 2));
  const moved = points.map((point) => distort(point, distortion));
  return meshFromCells(moved, cellLoops, PATCH_NAMES, patchOf);
}

function remember(known, key, compute) {
  if (!known.has(key)) known.set(key, compute());
  return known.get(key);
}

function hullFaces(vertices) {
  return NORMALS.flatMap((normal) => {
    const furthest = Math.max(...vertices.map((vertex) => dot(vertex, normal)));
    const face = vertices.filter((vertex) => dot(vertex, normal) === furthest);
    if (face.length < 3) return [];

    const spoke = (vertex) => subtract(vertex, mean(face));
    const first = spoke(face[0]);
    const angle = (vertex) =>
      Math.atan2(dot(normal, cross(first, spoke(vertex))), dot(first, spoke(vertex)));
    return [face.toSorted((a, b) => angle(a) - angle(b))];
  });
}

/** Vertical lines stay vertical and level planes stay planes, so upright and level faces do too. */
function distort([x, y, z], distortion) {
  const bulge = (s) => (distortion * Math.sin(Math.PI * Math.min(s, 1 - s))) / Math.PI;
  const newX = x + bulge(x) * (2 * y - 1);
  const newY = y + bulge(y) * (2 * x - 1);
  return [newX, newY, z + bulge(z) * (newX + newY - 1)];
}

/** A mesh from cells that are lists of faces, each a loop of point labels, anticlockwise outside. */
export function meshFromCells(points, cells, patchNames = ['walls'], patchOf = () => 'walls') {
  const found = new Map();
  cells.forEach((loops, cell) => {
    for (const loop of loops) {
      const face = remember(found, loop.toSorted().join(), () => ({ loop, owner: cell }));
      if (face.owner !== cell) face.neighbour = cell;
    }
  });

  const inner = [...found.values()].filter((face) => 'neighbour' in face);
  const boundary = [...found.values()].filter((face) => !('neighbour' in face));
  const faces = [...inner];
  const patches = patchNames.map((name) => {
    const start = faces.length;
    for (const face of boundary) if (patchOf(face.loop) === name) faces.push(face);
    return { name, kind: 'boundary', start, count: faces.length - start };
  });

  const faceStart = [0];
  for (const { loop } of faces) faceStart.push(faceStart.at(-1) + loop.length);
  const facePoints = faces.flatMap((face) => face.loop);
  const owner = faces.map((face) => face.owner);
  const neighbour = inner.map((face) => face.neighbour);
  return {
    dimensions: 3,
    cellCount: cells.length,
    points: shared(Float64Array, points.flat()),
    faceStart: shared(Int32Array, faceStart),
    facePoints: shared(Int32Array, facePoints),
    owner: shared(Int32Array, owner),
    neighbour: shared(Int32Array, neighbour),
    patches,
  };
}

function shared(Type, values) {
  const array = sharedArray(Type, values.length);
  array.set(values);
  return array;
}
