import { kernels } from '../../kernels/kernels.js';
import { newCoefficients, releaseCoefficients, SYMMETRIC } from '../../linear/sparsity.js';
import type { Image } from '../../mesh/periodic-faces.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { rotate } from '../../mesh/vectors.js';
import type { BoundaryCondition } from '../boundary-conditions.js';
import type { Medium } from '../diffusion/diffusivity.js';
import { Laplacian, type DiffusionSchemes } from '../diffusion/laplacian.js';
import type { FlowFaces } from '../flow/faces.js';
import { GRADIENT_WIDTH } from '../gradients/cell-gradients.js';
import { interpolationOn } from '../interpolation.js';
import { ScalarField } from './scalar-field.js';

export interface VectorComponent {
  readonly field: ScalarField;
  /** Its Laplacian, which knows its gradient and its values on the boundary. */
  readonly diffusion: Laplacian;
}

export const isTurned = ({ transform }: Image): boolean =>
  transform.rotation.some((entry, k) => Math.abs(entry - Number(k % 4 === 0)) > 1e-12);

/** A scalar field for each of the mesh's dimensions. They change together. Methods are collective. */
export class VectorField {
  readonly components: readonly VectorComponent[];
  /** The halo cells whose vectors point elsewhere than their originals'. */
  readonly turnedImages: readonly Image[];
  private readonly isTurnedAnywhere: boolean;
  /** Rises whenever `share` finds new values, from when on the gradients can be read. */
  readonly shared = { version: 0 };
  private sharedAt = { version: -1, time: NaN };

  /** `conditions` gives those of one component, for each patch. `medium` gives what it diffuses through. */
  constructor(
    name: string,
    readonly mesh: Subdomain,
    conditions: (axis: number, velocity: VectorField) => BoundaryCondition[],
    medium: (velocity: VectorField) => Medium,
    schemes: DiffusionSchemes,
  ) {
    const viscosity = medium(this);
    let first: Laplacian | undefined;
    this.components = Array.from({ length: mesh.dimensions }, (_, axis) => {
      const field = new ScalarField(`${name}.${'xyz'[axis]}`, mesh, conditions(axis, this));
      const diffusion = new Laplacian(viscosity, field, schemes, false, first);
      first ??= diffusion;
      return { field, diffusion };
    });
    this.turnedImages = mesh.images.filter(isTurned);
    this.isTurnedAnywhere = mesh.comm.max(this.turnedImages.length) > 0;
  }

  get version(): number {
    return this.components[0].field.version;
  }

  /** The array of each component. */
  get values(): Float64Array[] {
    return this.components.map(({ field }) => field.values);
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

  /** Refreshes the halo, once the Laplacians are at `time`. `isForced` says that they have changed since. */
  share(time: number, isForced = false): void {
    const { components, sharedAt, version } = this;
    for (const { field } of components) field.refreshHalo();
    const isNew = sharedAt.version !== version || sharedAt.time !== time;
    this.sharedAt = { version, time };
    if (isNew) this.shared.version++;
    if (!this.isTurnedAnywhere || !(isNew || isForced)) return;
    if (sharedAt.version !== version) this.turn(this.values, 1);
    // Each gradient has been turned as it crossed; now the components are mixed alike.
    const gradients = components.map(({ diffusion }) => diffusion.sharedGradients(undefined, true));
    this.turn(gradients, GRADIENT_WIDTH);
    const smoothed = components.map(({ diffusion }) => diffusion.smoothedGradients(true));
    if (smoothed[0] !== gradients[0]) this.turn(smoothed, GRADIENT_WIDTH);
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

  /** Sets `out` to the flux of any other vector of the cells, through inner and open faces. */
  findFlux(out: Float64Array, vector: readonly Float64Array[], faces: FlowFaces): void {
    const { inner, innerGeometry, boundary } = this.mesh;
    this.shareOther(vector);
    kernels.interpolateFluxes(
      out,
      vector[0],
      vector[1],
      vector[2],
      innerGeometry.areas,
      ...faces.inner,
    );
    out.fill(0, inner.count);
    for (const f of faces.open)
      vector.forEach(
        (part, axis) =>
          (out[inner.count + f] += part[boundary.owner[f]] * boundary.areas[3 * f + axis]),
      );
  }

  /** Sets `out` to any other vector of the cells, interpolated, times each face's direction. */
  project(
    out: Float64Array,
    vector: readonly Float64Array[],
    directions: Float64Array,
    faces: FlowFaces,
  ): void {
    this.shareOther(vector);
    kernels.interpolateFluxes(out, vector[0], vector[1], vector[2], directions, ...faces.all);
  }

  private shareOther(vector: readonly Float64Array[]): void {
    for (const component of vector) this.mesh.exchange(component);
    this.turn(vector, 1);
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
