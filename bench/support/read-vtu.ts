// Reads Haloflow's own results on hexahedral meshes. It shares no code with src/, so the errors
// measured through it do not depend on the solver's idea of the geometry.

import { readFileSync } from 'node:fs';

export interface VtuResult {
  readonly cellCount: number;
  readonly cellData: Record<string, Float64Array>;
  readonly volumes: Float64Array;
  /** x, y, z of each cell's centroid. */
  readonly centres: Float64Array;
}

type Vector = readonly [number, number, number];

/** The faces of a tetrahedron and of a hexahedron, by VTK's cell type. They run anticlockwise seen from outside. */
const FACES: Readonly<Record<number, readonly (readonly number[])[]>> = {
  10: [
    [0, 2, 1],
    [0, 1, 3],
    [1, 2, 3],
    [2, 0, 3],
  ],
  12: [
    [0, 3, 2, 1],
    [4, 5, 6, 7],
    [0, 1, 5, 4],
    [1, 2, 6, 5],
    [2, 3, 7, 6],
    [3, 0, 4, 7],
  ],
};

function cellDataOf(file: Buffer): VtuResult['cellData'] {
  const arrays = Object.entries(readSection(file, 'CellData'));
  return Object.fromEntries(arrays.map(([name, bytes]) => [name, new Float64Array(bytes)]));
}

/** For cells of any shape. */
export const readCellData = (path: string): VtuResult['cellData'] => cellDataOf(readFileSync(path));

export function readVtu(path: string): VtuResult {
  const file = readFileSync(path);
  const cells = readSection(file, 'Cells');
  const types = new Uint8Array(cells.types);
  if (types.some((type) => !FACES[type])) {
    throw new Error(`${path} has cells that are neither hexahedra nor tetrahedra.`);
  }
  const connectivity = new Int32Array(cells.connectivity);
  const points = new Float64Array(readSection(file, 'Points').points);
  const pointAt = (p: number): Vector => [points[3 * p], points[3 * p + 1], points[3 * p + 2]];

  const cellCount = types.length;
  const volumes = new Float64Array(cellCount);
  const centres = new Float64Array(3 * cellCount);
  for (let cell = 0, first = 0; cell < cellCount; cell++) {
    const faces = FACES[types[cell]].map((face) =>
      measureFace(face.map((corner) => pointAt(connectivity[first + corner]))),
    );
    first += 1 + Math.max(...FACES[types[cell]].flat());
    const { volume, centre } = measureCell(faces);
    volumes[cell] = volume;
    centres.set(centre, 3 * cell);
  }

  return { cellCount, cellData: cellDataOf(file), volumes, centres };
}

/** The bytes of each array inside an XML element, by name. */
function readSection(file: Buffer, element: string): Record<string, ArrayBuffer> {
  const dataStart = file.indexOf('_', file.indexOf('<AppendedData')) + 1;
  const xml = file.toString('utf8', 0, dataStart);
  const section = xml.slice(xml.indexOf(`<${element}>`), xml.indexOf(`</${element}>`));

  const arrays: Record<string, ArrayBuffer> = {};
  for (const [, name, offset] of section.matchAll(/Name="([^"]*)".*offset="(\d+)"/g)) {
    const header = dataStart + Number(offset);
    const end = header + 8 + Number(file.readBigUInt64LE(header));
    arrays[name] = new Uint8Array(file.subarray(header + 8, end)).buffer;
  }
  return arrays;
}

interface Face {
  readonly area: Vector;
  readonly centre: Vector;
}

/** A fan of triangles about the mean of the corners. */
function measureFace(corners: readonly Vector[]): Face {
  const hub = mean(corners);
  let area: Vector = [0, 0, 0];
  let moment: Vector = [0, 0, 0];
  let size = 0;
  for (let corner = 0; corner < corners.length; corner++) {
    const from = addScaled(corners[corner], -1, hub);
    const to = addScaled(corners[(corner + 1) % corners.length], -1, hub);
    const normal = cross(from, to);
    const triangleSize = Math.sqrt(dot(normal, normal)) / 2;
    area = addScaled(area, 1 / 2, normal);
    moment = addScaled(moment, triangleSize / 3, addScaled(from, 1, to));
    size += triangleSize;
  }
  return { area, centre: addScaled(hub, 1 / size, moment) };
}

/** A pyramid on each face, with its apex at the mean of the face centres. */
function measureCell(faces: readonly Face[]): { volume: number; centre: Vector } {
  const apex = mean(faces.map(({ centre }) => centre));
  let volume = 0;
  let moment: Vector = [0, 0, 0];
  for (const { area, centre } of faces) {
    const toBase = addScaled(centre, -1, apex);
    const pyramidVolume = dot(area, toBase) / 3;
    volume += pyramidVolume;
    moment = addScaled(moment, (3 / 4) * pyramidVolume, toBase);
  }
  return { volume, centre: addScaled(apex, 1 / volume, moment) };
}

function mean(vectors: readonly Vector[]): Vector {
  let sum: Vector = [0, 0, 0];
  for (const vector of vectors) sum = addScaled(sum, 1 / vectors.length, vector);
  return sum;
}

function addScaled(a: Vector, factor: number, b: Vector): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}
