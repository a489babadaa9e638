import type { ElementMesh, RefuseCell } from './elements.js';
import type { Matching } from './match.js';
import { MOST_SIDES, sidesOf } from './sides.js';

/**
 * 1 for each cell that must be turned inside out.
 *
 * Turning every cell of negative volume would hide a tangled mesh. So cells are made to agree with
 * their neighbours, and only a connected body as a whole is judged by its volume.
 */
export function findTurnedCells(
  mesh: ElementMesh,
  { across, clashes }: Matching,
  refuse: RefuseCell,
): Uint8Array {
  const { count } = mesh.cells;
  const volumes = new Float64Array(count);
  for (let cell = 0; cell < count; cell++) volumes[cell] = signedVolume(mesh, cell);
  const turned = new Uint8Array(count);
  if (!clashes.includes(1) && volumes.every((volume) => volume > 0)) return turned;

  const reached = new Uint8Array(count);
  const body = new Int32Array(count);
  for (let seed = 0; seed < count; seed++) {
    if (reached[seed]) continue;
    reached[seed] = 1;
    body[0] = seed;
    let size = 1;
    let bodyVolume = 0;
    for (let index = 0; index < size; index++) {
      const cell = body[index];
      bodyVolume += turned[cell] ? -volumes[cell] : volumes[cell];
      for (let side = MOST_SIDES * cell; side < MOST_SIDES * (cell + 1); side++) {
        const beyond = across[side];
        if (beyond < 0) continue;
        const turn = turned[cell] ^ clashes[side];
        if (!reached[beyond]) {
          reached[beyond] = 1;
          turned[beyond] = turn;
          body[size++] = beyond;
        } else if (turned[beyond] !== turn) {
          refuse(cell, 'is twisted: no winding suits all its neighbours. Mesh that part again.');
        }
      }
    }
    if (bodyVolume < 0) for (let index = 0; index < size; index++) turned[body[index]] ^= 1;
  }
  return turned;
}

/** A pyramid on each side, with its apex at the cell's first corner. */
function signedVolume({ points, cells }: ElementMesh, cell: number): number {
  const { corners } = cells;
  const first = cells.start[cell];
  const apex = 3 * corners[first];
  const sides = sidesOf(cells, cell);
  let sum = 0;
  for (let at = 0; at < sides.length; at += 4) {
    const a = 3 * corners[first + sides[at]];
    const b = 3 * corners[first + sides[at + 1]];
    const c = 3 * corners[first + sides[at + 2]];
    const d = 3 * corners[first + sides[at + 3]];
    for (let x = 0; x < 3; x++) {
      const y = x === 2 ? 0 : x + 1;
      const z = 3 - x - y;
      // The cross product of the diagonals is twice the area vector.
      const area =
        (points[c + y] - points[a + y]) * (points[d + z] - points[b + z]) -
        (points[c + z] - points[a + z]) * (points[d + y] - points[b + y]);
      const centre = (points[a + x] + points[b + x] + points[c + x] + points[d + x]) / 4;
      sum += area * (centre - points[apex + x]);
    }
  }
  return sum / 6;
}
