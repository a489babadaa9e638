import { OUTSIDE, type Raster } from './raster.js';

/** A vector in the picture's plane at a point [pixels], or nothing outside the mesh. */
export type Flow = (x: number, y: number) => [number, number] | undefined;

/**
 * Makes cell values into a field that is linear in each cell, with slopes fitted by least squares
 * to its neighbours in the picture. Constant values would turn streamlines into polygons.
 */
export function flowsOn({ width, height, pixels, cells }: Raster): (vectors: number[]) => Flow {
  const count = cells.length;
  const [centreX, centreY, area] = [0, 1, 2].map(() => new Float64Array(count));
  const pairs = new Set<number>();
  const join = (P: number, N: number): unknown =>
    N !== P && N !== OUTSIDE && pairs.add(Math.min(P, N) * count + Math.max(P, N));
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const P = pixels[at];
      if (P === OUTSIDE) continue;
      area[P]++;
      centreX[P] += (x + 0.5 - centreX[P]) / area[P];
      centreY[P] += (y + 0.5 - centreY[P]) / area[P];
      if (x > 0) join(P, pixels[at - 1]);
      if (y > 0) join(P, pixels[at - width]);
    }
  }

  return (vectors) => {
    // Sums of dx², dx dy and dy², then of dx du and dy du for each component.
    const sums = new Float64Array(7 * count);
    for (const pair of pairs) {
      const [P, N] = [Math.floor(pair / count), pair % count];
      const [dx, dy] = [centreX[N] - centreX[P], centreY[N] - centreY[P]];
      const [du, dv] = [vectors[2 * N] - vectors[2 * P], vectors[2 * N + 1] - vectors[2 * P + 1]];
      [dx * dx, dx * dy, dy * dy, dx * du, dy * du, dx * dv, dy * dv].forEach((term, k) => {
        sums[7 * P + k] += term;
        sums[7 * N + k] += term;
      });
    }
    return (x, y) => {
      if (!(x >= 0 && x < width && y >= 0 && y < height)) return undefined;
      const P = pixels[Math.floor(y) * width + Math.floor(x)];
      // A solid has no velocity at all.
      if (P === OUTSIDE || (vectors[2 * P] === 0 && vectors[2 * P + 1] === 0)) return undefined;
      const [xx, xy, yy, xu, yu, xv, yv] = sums.subarray(7 * P, 7 * P + 7);
      const determinant = xx * yy - xy * xy;
      const [dx, dy] = [x - centreX[P], y - centreY[P]];
      const scale = determinant > 1e-3 * xx * yy ? 1 / determinant : 0;
      const [a, b] = [scale * (yy * dx - xy * dy), scale * (xx * dy - xy * dx)];
      return [vectors[2 * P] + a * xu + b * yu, vectors[2 * P + 1] + a * xv + b * yv];
    };
  };
}
