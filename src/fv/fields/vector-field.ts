import { kernels } from '../../kernels/kernels.js';
import { newCoefficients, releaseCoefficients, SYMMETRIC } from '../../linear/sparsity.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { rotate } from '../../mesh/vectors.js';
import type { BoundaryCondition } from '../boundary-conditions.js';
import type { Medium } from '../diffusion/diffusivity.js';
import { Laplacian, type DiffusionSchemes } from '../diffusion/laplacian.js';
import { ScalarField } from './scalar-field.js';
import { GRADIENT_WIDTH } from '../gradients/cell-gradients.js';
import { interpolationOn } from '../interpolation.js';
import type { Image } from '../../mesh/periodic-faces.js';
import type { FlowFaces } from '../flow/faces.js';

export interface VelocityComponent {
  readonly field: ScalarField;
  /** Its viscous term, which knows its gradient. */
  readonly diffusion: Laplacian;
}

export const isTurned = ({ transform }: Image): boolean =>
  transform.rotation.some((entry, k) => Math.abs(entry - Number(k % 4 === 0)) > 1e-12);

/** A scalar field for each of the mesh's dimensions. They change together. Methods are collective. */
export class VectorField {
  readonly components: readonly VelocityComponent[];
  /** The halo cells whose vectors point elsewhere than their originals'. */
  readonly turnedImages: readonly Image[];
  private readonly isTurnedAnywhere: boolean;
  private turnedAt = { version: -1, time: NaN };

  /** `conditions` gives those of one component, for each patch. */
  constructor(
    name: string,
    readonly mesh: Subdomain,
    conditions: (axis: number, velocity: VectorField) => BoundaryCondition[],
    viscosity: Medium,
    schemes: DiffusionSchemes,
  ) {
    this.components = Array.from({ length: mesh.dimensions }, (_, axis) => {
      const field = new ScalarField(`${name}.${'xyz'[axis]}`, mesh, conditions(axis, this));
      return { field, diffusion: new Laplacian(viscosity, field, schemes) };
    });
    this.turnedImages = mesh.images.filter(isTurned);
    this.isTurnedAnywhere = mesh.comm.max(this.turnedImages.length) > 0;
  }

  get version(): number {
    return this.components[0].field.version;
  }

  changed(): void {
    for (const { field } of this.components) field.changed();
  }

  /** The velocity in a cell, times item i of `vectors`. */
  along(cell: number, vectors: Float64Array, i: number): number {
    let sum = 0;
    for (let axis = 0; axis < this.components.length; axis++)
      sum += this.components[axis].field.values[cell] * vectors[3 * i + axis];
    return sum;
  }

  speedIn(cell: number): number {
    let squares = 0;
    for (const { field } of this.components) squares += field.values[cell] ** 2;
    return Math.sqrt(squares);
  }

  /** The largest size of any component. */
  largest(): number {
    const sizes = this.components.map(({ field }) =>
      kernels.largestSize(field.owned, field.owned.length),
    );
    return this.mesh.comm.max(Math.max(...sizes));
  }

  /** Sets `out` to the viscous term's diagonal [kg/s]. */
  findViscousDiagonal(out: Float64Array): void {
    const matrix = newCoefficients(this.mesh.sparsity, SYMMETRIC);
    this.components[0].diffusion.linearise(matrix, -1);
    out.set(matrix.diagonal);
    releaseCoefficients(matrix);
  }

  /** Refreshes the halo, once the viscous terms are at `time`. */
  share(time: number): void {
    const { components, turnedAt, version } = this;
    for (const { field } of components) field.refreshHalo();
    if (!this.isTurnedAnywhere || (turnedAt.version === version && turnedAt.time === time)) return;
    if (turnedAt.version !== version)
      this.turn(
        components.map(({ field }) => field.values),
        1,
      );
    // Each gradient has been turned as it crossed; now the components are mixed alike.
    const gradients = components.map(({ diffusion }) => diffusion.sharedGradients(undefined, true));
    this.turn(gradients, GRADIENT_WIDTH);
    const smoothed = components.map(({ diffusion }) => diffusion.smoothedGradients(true));
    if (smoothed[0] !== gradients[0]) this.turn(smoothed, GRADIENT_WIDTH);
    this.turnedAt = { version, time };
  }

  /** Sets the inner and open faces of `out` to S·u. Needs a fresh halo. */
  interpolate(out: Float64Array, faces: FlowFaces): void {
    const {
      inner,
      innerGeometry: { areas },
      boundary,
    } = this.mesh;
    const { skews } = interpolationOn(this.mesh);
    const [u, v, w] = this.components.map(({ field, diffusion }) =>
      skews ? diffusion.smoothedGradients() : field.values,
    );
    if (skews) kernels.interpolateSkewedFluxes(out, u, v, w, skews, areas, ...faces.inner);
    else kernels.interpolateFluxes(out, u, v, w, areas, ...faces.inner);
    for (const f of faces.open) out[inner.count + f] = 0;
    this.components.forEach(({ diffusion }, axis) => {
      const gradients = skews || diffusion.isCorrected ? diffusion.sharedGradients() : undefined;
      for (const f of faces.open)
        out[inner.count + f] +=
          boundary.areas[3 * f + axis] * diffusion.boundaryValue(f, gradients);
    });
  }

  /** Sets `out` to any other vector of the cells, interpolated, times each face's direction. */
  project(
    out: Float64Array,
    vector: readonly Float64Array[],
    directions: Float64Array,
    faces: FlowFaces,
  ): void {
    for (const component of vector) this.mesh.exchange(component);
    this.turn(vector, 1);
    kernels.interpolateFluxes(out, vector[0], vector[1], vector[2], directions, ...faces.all);
  }

  /** Turns the halo of a vector that has an array for each component, with `width` numbers a cell. */
  turn(arrays: readonly Float64Array[], width: number): void {
    const vector = new Float64Array(3);
    for (const { cell, transform } of this.turnedImages) {
      for (let at = width * cell; at < width * (cell + 1); at++) {
        vector.fill(0).set(arrays.map((array) => array[at]));
        rotate(vector, 0, transform.rotation);
        arrays.forEach((array, axis) => (array[at] = vector[axis]));
      }
    }
  }
}
