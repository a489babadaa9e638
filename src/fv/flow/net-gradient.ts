import { allocate, release } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference } from '../../mesh/vectors.js';
import { unitNormal } from '../diffusion/half-cells.js';
import type { ScalarField } from '../fields/scalar-field.js';
import { changeAlong, exchangeGradients, type Gradients } from '../gradients/cell-gradients.js';
import type { BoundaryRows } from '../gradients/gradient.js';
import { addMoment, LeastSquares } from '../gradients/least-squares.js';

/** What a boundary face says of the pressure: its value, that it is mirrored, or nothing. */
export type PressureRule = 'given' | 'mirrored' | 'free';

/** The gradient along the unit `normal` of boundary face f, in its cell. */
export type NormalGradient = (cell: number, normal: Float64Array, f: number) => number;

/** A cell keeps a free face's row if its moments would lose more than this factor without. */
const LARGEST_LOSS = 10;
/** The passes in which such a row takes its normal gradient from the cells around. */
const EXTRAPOLATIONS = 4;

/**
 * ∇p − f in each cell, fitted to p_N − p_P − ∫ f·dx over its faces. Pressure and force thus pass
 * through one operator, and where they balance on every face they balance in every cell, on any
 * mesh (after Bartholomew 2017).
 */
export class NetGradient {
  /** The values on the faces whose rule is `given`. */
  readonly boundaryValues: Float64Array;
  readonly fit: LeastSquares;
  /** The free faces whose cells have too few neighbours to do without a row. */
  private readonly keptFaces: readonly number[];
  /** The cells beside the cell of each of those, once needed. It is null if no rank has any. */
  private neighbours?: Map<number, number[]> | null;
  private readonly relations: BoundaryRows['relations'];

  /** `faceBodyForce` has ∫ f·dx for each face: from its owner to its neighbour, or to the boundary face. */
  constructor(
    private readonly field: ScalarField,
    rules: readonly PressureRule[],
    readonly faceBodyForce?: Float64Array,
  ) {
    const { inner, boundary, centres } = field.mesh;
    this.boundaryValues = new Float64Array(boundary.count);
    const { directions, isGiven, keptFaces } = findRows(field.mesh, rules);
    this.keptFaces = keptFaces;
    this.relations = { a: isGiven, c: allocate(Float64Array, boundary.count) };
    this.fit = new LeastSquares(field, {
      directions,
      relations: this.relations,
      adjustSums: (sums) =>
        faceBodyForce &&
        kernels.subtractBodyForces(
          sums,
          faceBodyForce,
          centres,
          inner.owner,
          inner.neighbour,
          inner.count,
        ),
    });
    this.fit.prepare([]);
  }

  /**
   * Those of owned cells, with the pressure itself as their value. A free face that has a row takes the
   * normal gradient to be 0, unless `normalGradient` gives it. Collective.
   */
  compute(normalGradient?: NormalGradient): Gradients {
    const { boundaryValues, faceBodyForce } = this;
    const { a: isGiven, c } = this.relations;
    const first = this.field.mesh.inner.count;
    for (let f = 0; f < c.length; f++)
      c[f] = isGiven[f] && boundaryValues[f] - (faceBodyForce?.[first + f] ?? 0);
    const { boundary } = this.field.mesh;
    const normal = new Float64Array(3);
    for (const f of normalGradient ? this.keptFaces : []) {
      unitNormal(normal, boundary, f);
      c[f] = normalGradient?.(boundary.owner[f], normal, f) ?? 0;
    }
    this.fit.compute();
    return this.fit.gradients;
  }

  /** The same for a field whose normal gradient is unknown, and is taken from the cells around. Collective. */
  extrapolate(): Gradients {
    const { mesh } = this.field;
    const gradients = this.compute();
    const neighbours = (this.neighbours =
      this.neighbours === undefined ? this.findNeighbours() : this.neighbours);
    for (let pass = 0; neighbours && pass < EXTRAPOLATIONS; pass++) {
      exchangeGradients(mesh, gradients);
      this.compute((cell, normal) => {
        const around = neighbours.get(cell) ?? [];
        return around.reduce(
          (sum, other) => sum + changeAlong(gradients, other, normal, 0) / around.length,
          0,
        );
      });
    }
    return gradients;
  }

  private findNeighbours(): Map<number, number[]> | null {
    const { comm, inner, boundary } = this.field.mesh;
    if (comm.max(this.keptFaces.length) === 0) return null;
    const neighbours = new Map(
      this.keptFaces.map((f): [number, number[]] => [boundary.owner[f], []]),
    );
    inner.owner.forEach((P, f) => {
      neighbours.get(P)?.push(inner.neighbour[f]);
      neighbours.get(inner.neighbour[f])?.push(P);
    });
    return neighbours;
  }
}

/** A free face has no row, so that the pressure is extrapolated, unless its cell cannot do without. */
function findRows(
  mesh: Subdomain,
  rules: readonly PressureRule[],
): { directions: Float64Array; isGiven: Float64Array; keptFaces: number[] } {
  const { inner, boundary, centres, cellCount, unusedDirections } = mesh;
  const directions = allocate(Float64Array, 3 * boundary.count);
  const isGiven = allocate(Float64Array, boundary.count);
  const moments = allocate(Float64Array, 6 * cellCount);
  kernels.addFaceMoments(moments, centres, inner.owner, inner.neighbour, inner.count, cellCount);

  const freeFaces = new Map<number, number[]>();
  const row = new Float64Array(3);
  boundary.patches.forEach(({ start, end }, k) => {
    for (let f = start; f < end; f++) {
      const P = boundary.owner[f];
      isGiven[f] = Number(rules[k] === 'given');
      if (isGiven[f]) difference(row, boundary.centres, f, centres, P);
      else unitNormal(row, boundary, f);
      directions.set(row, 3 * f);
      if (rules[k] === 'free') freeFaces.set(P, [...(freeFaces.get(P) ?? []), f]);
      else addMoment(moments, P, row, 0);
    }
  });
  const keptFaces: number[] = [];
  for (const [P, faces] of freeFaces) {
    for (const direction of unusedDirections) addMoment(moments, P, direction, 0);
    const without = determinant(moments, 6 * P);
    for (const f of faces) addMoment(moments, P, directions, f);
    if (determinant(moments, 6 * P) > without * LARGEST_LOSS ** faces.length)
      keptFaces.push(...faces);
    else for (const f of faces) directions.fill(0, 3 * f, 3 * f + 3);
  }
  release(moments);
  return { directions, isGiven, keptFaces };
}

function determinant(tensors: Float64Array, at: number): number {
  const xx = tensors[at],
    xy = tensors[at + 1],
    yy = tensors[at + 2];
  const zz = tensors[at + 3],
    xz = tensors[at + 4],
    yz = tensors[at + 5];
  return xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
}
