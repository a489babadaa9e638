import { blendAround, wallsNear, type Share, type Wall } from '../mesh/blend.js';
import type { Location } from '../mesh/locate.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { layerStencils, type LayerStencil } from '../mesh/thin-layers.js';
import { inner, minus, plus, times, vectorAt, type Vector } from '../mesh/vector-algebra.js';
import { GRADIENT_WIDTH, type Gradients, type AnyGradients } from './gradients/cell-gradients.js';
import { LocalRange } from './local-range.js';

/** What a sampler needs of a field. */
export interface Reading {
  readonly gradients: AnyGradients;
  /** Given with gradients in single precision. Both then have a fresh halo. */
  readonly values?: Float64Array;
  /** Its value on a boundary face. Left out, the cell's own bounds it there. */
  onBoundary?(f: number): number;
  /** The value that a patch holds at item f of `points`, or NaN if it holds none. */
  held?(patch: number, points: Float64Array, f: number): number;
  /** Whether it may pass the values around it, as a pressure does towards a wall. */
  readonly isUnbounded?: boolean;
}

/** The weights of a wall that a point lies on. One that holds a value prevails in a corner. */
const ON_WALL = { held: 1e30, other: 1e15 };

/**
 * Reads fields at fixed points, to second order, as a mean of what the cells around extrapolate.
 * Towards a boundary the value becomes that of the face, and it never leaves those around it.
 */
export class Sampler {
  private readonly shares: readonly Share[];
  private readonly walls: readonly Wall[];
  private readonly layers: readonly LayerStencil[];
  private readonly range: LocalRange;
  /** Only if a point of some rank needs a cell of another. */
  private readonly haloSlopes?: Gradients;
  /** A copy of the boundary's centres, in which a point's foot takes the place of its face's. */
  private readonly feet: Float64Array;

  /** Collective. */
  constructor(
    private readonly mesh: Subdomain,
    private readonly location: Location,
  ) {
    this.shares = blendAround(mesh, location);
    this.walls = wallsNear(mesh, location);
    this.layers = layerStencils(mesh, location);
    this.range = new LocalRange(
      mesh,
      [...location.cells].filter((cell) => cell >= 0),
    );
    this.feet = this.walls.length > 0 ? mesh.boundary.centres.slice() : new Float64Array();
    const used = [...this.shares, ...this.layers.flatMap(({ neighbours }) => neighbours)];
    if (mesh.comm.max(Number(used.some(({ cell }) => cell >= mesh.cellCount))))
      this.haloSlopes = new Float64Array(GRADIENT_WIDTH * mesh.haloCount);
  }

  /** The value at each point, on every rank. Collective. */
  sample(reading: Reading): Float64Array {
    const { mesh, feet } = this;
    const { points, cells } = this.location;
    const { valueIn, gradientOf } = this.cellsOf(reading);
    const samples = new Float64Array(cells.length);
    for (const { point, cell, weight } of this.shares) {
      const offset = minus(vectorAt(points, point), vectorAt(mesh.centres, cell));
      samples[point] += weight * (valueIn(cell) + inner(gradientOf(cell, point), offset));
    }

    const rangeAround = reading.isUnbounded
      ? undefined
      : this.range.find(valueIn, reading.onBoundary);
    const bounded = (point: number, value: number, held = NaN): number => {
      const [low, high] = rangeAround?.(cells[point]) ?? [-Infinity, Infinity];
      return Math.min(held > high ? held : high, Math.max(held < low ? held : low, value));
    };
    cells.forEach((cell, point) => cell >= 0 && (samples[point] = bounded(point, samples[point])));

    const weights = samples.map(() => 1);
    for (const { point, patch, face, foot, way } of this.walls) {
      feet.set(foot, 3 * face);
      const held = reading.held?.(patch, feet, face) ?? NaN;
      const isHeld = !Number.isNaN(held);
      const known = isHeld ? held : reading.onBoundary?.(face);
      if (known === undefined) continue;
      // A point beyond the face has the value at its foot.
      const offset = minus(
        way < 1 ? vectorAt(points, point) : foot,
        isHeld ? foot : vectorAt(mesh.boundary.centres, face),
      );
      const value = bounded(point, known + inner(gradientOf(cells[point], point), offset), held);
      const weight = way < 1 ? way ** 2 / (1 - way ** 2) : ON_WALL[isHeld ? 'held' : 'other'];
      const share = weight / (weights[point] += weight);
      samples[point] = (1 - share) * samples[point] + share * value;
    }
    mesh.comm.sumEach(samples);
    return samples;
  }

  /** The value and the gradient in owned and halo cells. A point in a thin layer has a gradient of its own. */
  private cellsOf({ gradients, values }: Reading): {
    valueIn(cell: number): number;
    gradientOf(cell: number, point: number): Vector;
  } {
    const { mesh } = this;
    const haloSlopes = values ? undefined : this.haloSlopes;
    if (haloSlopes) {
      mesh.halo.begin(gradients, GRADIENT_WIDTH);
      mesh.halo.end(haloSlopes, GRADIENT_WIDTH);
    }
    const entry = (cell: number, k: number): number =>
      haloSlopes && cell >= mesh.cellCount
        ? haloSlopes[GRADIENT_WIDTH * (cell - mesh.cellCount) + k]
        : gradients[GRADIENT_WIDTH * cell + k];
    const valueIn = (cell: number): number => values?.[cell] ?? entry(cell, 3);
    const own = (cell: number): Vector => [entry(cell, 0), entry(cell, 1), entry(cell, 2)];
    const inLayers = new Map(
      this.layers.map(({ point, normal, neighbours }): [number, Vector] => {
        const P = this.location.cells[point];
        const across = times(inner(own(P), normal), normal);
        return [
          point,
          neighbours.reduce(
            (sum, { cell, vector }) => plus(sum, times(valueIn(cell) - valueIn(P), vector)),
            across,
          ),
        ];
      }),
    );
    return { valueIn, gradientOf: (cell, point) => inLayers.get(point) ?? own(cell) };
  }
}
