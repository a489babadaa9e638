import { formatValue, type Dictionary, type Value } from './dictionary.js';

/** The central cube holds 1/21 of the volume, as in Nance (2020). */
const coreSide = 0.58428;

/** In the order of blockMesh's hex. Vertices 0 to 7 are the core's, and 8 to 15 the surface's. */
const corners = [
  [-1, -1, -1],
  [1, -1, -1],
  [1, 1, -1],
  [-1, 1, -1],
  [-1, -1, 1],
  [1, -1, 1],
  [1, 1, 1],
  [-1, 1, 1],
];

/** Anticlockwise seen from outside. */
const coreFaces = [
  [0, 4, 7, 3],
  [1, 2, 6, 5],
  [0, 1, 5, 4],
  [3, 7, 6, 2],
  [0, 3, 2, 1],
  [4, 5, 6, 7],
];

const onSurface = (corner: number): number => corner + corners.length;

/** A blockMeshDict for the unit sphere in seven blocks of `cells`³. */
export function sphereBlocks(cells: number): Dictionary {
  const cube = (halfSide: number): Value[] =>
    corners.map((corner) => corner.map((sign) => sign * halfSide));
  const surfaceFaces = coreFaces.map((face) => face.map(onSurface));
  const shell = coreFaces.map((face) => [...face, ...face.map(onSurface)]);
  const blocks = [[...corners.keys()], ...shell];

  return {
    geometry: { ball: { type: 'sphere', origin: [0, 0, 0], radius: 1 } },
    vertices: [...cube(coreSide / 2), ...cube(1 / Math.sqrt(3))],
    blocks: blocks.flatMap((hex) => ['hex', hex, [cells, cells, cells], 'simpleGrading (1 1 1)']),
    edges: surfaceArcs(),
    faces: surfaceFaces.flatMap((face) => ['project', face, 'ball']),
    boundary: [`surface { type patch; faces ${formatValue(surfaceFaces)}; }`],
  };
}

/** The twelve great-circle arcs between the surface's corners, each given by its middle point. */
function surfaceArcs(): Value[] {
  const arcs: Value[] = [];
  for (const face of coreFaces) {
    face.forEach((from, position) => {
      const to = face[(position + 1) % face.length];
      // Two faces share each edge, and run along it in opposite directions.
      if (from > to) return;
      const middle = corners[from].map((sign, axis) => (sign + corners[to][axis]) / Math.sqrt(8));
      arcs.push('arc', onSurface(from), onSurface(to), middle);
    });
  }
  return arcs;
}
