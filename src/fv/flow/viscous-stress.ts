import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import { findOutwardAreas } from '../../mesh/outward-areas.js';
import { dot } from '../../mesh/vectors.js';
import type { Curvature } from '../../mesh/wall-curvature.js';
import { versionOf, type Versioned } from '../fields/derived-field.js';
import type { FaceFlux } from '../fields/face-flux.js';
import { assign, inCells, withScratch, valueIn } from '../fields/formulas.js';
import type { VectorField } from '../fields/vector-field.js';
import { GRADIENT_WIDTH } from '../gradients/cell-gradients.js';
import { Explicit } from '../terms/adapters.js';
import type { Term } from '../terms/term.js';
import type { AddToBlock, VectorTerm } from '../vector-equation.js';
import type { FlowFaces } from './faces.js';

/** A given velocity is that of a wall if it meets its face at less than this angle, in radians. */
const GRAZING = 0.02;

/** For each owned and halo cell [Pa s]. Its version rises with each change. */
export interface Viscosity extends Versioned {
  readonly shear: number | Float64Array;
  readonly bulk?: Float64Array;
}

/** Where a face's velocity is u_P − M u_P for its cell's u_P, sets `row` to one row of M. */
export type Projection = (row: Float64Array, f: number, axis: number) => void;

/** What the stress needs to know of a patch. */
export interface StressBoundary {
  /** Fluid `sticks` to a wall, `slips` along one, or `crosses` the patch. A `given` velocity may do either. */
  readonly kind: 'sticks' | 'slips' | 'crosses' | 'given';
  readonly projection?: Projection;
}

export interface StressParts {
  readonly faces: FlowFaces;
  readonly viscosity: Viscosity;
  readonly patches: readonly StressBoundary[];
  /** Those of the walls along which the fluid moves, by boundary face. */
  readonly curvatures: ReadonlyMap<number, Curvature>;
  /** The flux of the velocity, unless that has no divergence. */
  readonly flux?: FaceFlux;
}

/**
 * ∇·τ for τ = μ (∇u + ∇uᵀ) + (λ − ⅔μ) (∇·u) I. The Laplacian is implicit. For the least μ on a cell's
 * faces, ∇·∇uᵀ is taken as ∇(∇·u), so the rest vanishes where μ is uniform and ∇·u = 0. Methods are
 * collective.
 */
export class ViscousStress implements VectorTerm {
  /** V e_r / r in each cell of an axisymmetric mesh [m²]. */
  private readonly outward?: Float64Array;
  /** The force of the transposed gradient and of the divergence, for each component [N]. */
  private readonly transposed?: {
    readonly forces: readonly Float64Array[];
    readonly areas: Float64Array;
    version: number;
  };

  constructor(
    private readonly velocity: VectorField,
    private readonly parts: StressParts,
  ) {
    const { mesh, components } = velocity;
    this.outward = mesh.axis && findOutwardAreas(mesh);
    if (typeof parts.viscosity.shear === 'number') return;
    const forces = components.map(() => mesh.newCellArray());
    this.transposed = { forces, areas: parts.faces.areas(), version: -1 };
  }

  component(axis: number): Term[] {
    const { diffusion } = this.velocity.components[axis];
    if (!this.transposed && !this.outward) return [diffusion];
    return [diffusion, new Explicit((out, sign) => this.addExplicit(out, sign, axis))];
  }

  /** The stress of slip walls and of directed inlets, and the hoop stress. */
  linearise(add: AddToBlock): void {
    const { outward, velocity } = this;
    const { boundary, inner, dimensions, cellCount, volumes } = velocity.mesh;
    const row = new Float64Array(3);
    boundary.patches.forEach(({ start, end }, k) => {
      const { projection } = this.parts.patches[k];
      for (let f = start; projection && f < end; f++) {
        const conductance = velocity.components[0].diffusion.conductance(inner.count + f);
        for (let axis = 0; axis < dimensions; axis++) {
          projection(row, f, axis);
          for (let column = 0; column < dimensions; column++)
            add(boundary.owner[f], axis, column, conductance * row[column]);
        }
      }
    });
    for (let P = 0; outward && P < cellCount; P++) {
      const strength = this.viscosityIn(P) / volumes[P];
      for (let i = 0; i < dimensions; i++)
        for (let j = 0; j < dimensions; j++)
          add(P, i, j, strength * outward[3 * P + i] * outward[3 * P + j]);
    }
  }

  /** Adds each component of the force that the fluid's stress exerts on each boundary face [N]. */
  addTractions(out: readonly Float64Array[]): void {
    const { components, mesh } = this.velocity;
    const { patches, curvatures } = this.parts;
    const { areas, owner } = mesh.boundary;
    const { dimensions } = mesh;
    const gradients = components.map(({ diffusion }) => diffusion.gradients());
    const used = components.map(({ diffusion }, axis) =>
      diffusion.isCorrected ? gradients[axis] : undefined,
    );
    const [direct, u] = [new Float64Array(3), new Float64Array(3)];

    mesh.boundary.patches.forEach(({ start, end }, k) => {
      const { kind } = patches[k];
      for (let f = start; f < end; f++) {
        const mu = this.viscosityIn(owner[f]);
        const curvature = curvatures.get(f);
        const square = dot(areas, f, areas, f);
        for (let i = 0; (curvature || kind === 'given') && i < dimensions; i++)
          u[i] = components[i].diffusion.boundaryValue(f, used[i]);
        const crosses =
          kind === 'crosses' ||
          (kind === 'given' && dot(u, 0, areas, f) ** 2 > GRAZING ** 2 * square * dot(u, 0, u, 0));
        // μ ∇u·S is the Laplacian's own flux, and μ ∇uᵀ·S has the same normal part.
        for (let i = 0; i < dimensions; i++)
          direct[i] = components[i].diffusion.boundaryInflow(f, used[i]);
        const normalPart = kind === 'slips' ? dot(direct, 0, areas, f) / (square || 1) : 0;
        for (let i = 0; i < dimensions; i++) {
          let transposed = normalPart * areas[3 * f + i];
          for (let j = 0; j < dimensions; j++) {
            if (crosses)
              transposed += mu * gradients[j][GRADIENT_WIDTH * owner[f] + i] * areas[3 * f + j];
            // Along a wall u·n = 0, so the tangential part of ∇uᵀ·n is −(∂n/∂x)ᵀ u.
            else if (curvature) transposed -= mu * Math.sqrt(square) * curvature[j][i] * u[j];
          }
          out[i][f] -= direct[i] + transposed;
        }
      }
    });
  }

  private viscosityIn(cell: number): number {
    return valueIn(this.parts.viscosity.shear, cell);
  }

  private addExplicit(out: Float64Array, sign: number, axis: number): void {
    const { outward, velocity } = this;
    const { mesh } = velocity;
    const forces = this.transposedForces();
    if (forces) inCells(mesh)`${out} += ${sign} * ${forces[axis]}`;
    // The hoop stress, −μ u_r / r².
    for (let P = 0; outward && P < mesh.cellCount; P++)
      out[P] -=
        ((sign * this.viscosityIn(P)) / mesh.volumes[P]) *
        outward[3 * P + axis] *
        velocity.along(P, outward, P);
  }

  private transposedForces(): readonly Float64Array[] | undefined {
    const { transposed, velocity, outward } = this;
    const { faces, viscosity, flux } = this.parts;
    const { shear, bulk } = viscosity;
    if (!transposed || typeof shear === 'number') return undefined;
    const version = versionOf([velocity.shared, viscosity, ...(flux ? [flux] : [])]);
    if (version === transposed.version) return transposed.forces;
    transposed.version = version;

    const { mesh } = faces;
    const { areas } = transposed;
    const [u, v, w] = velocity.components.map(({ diffusion }) => diffusion.sharedGradients());
    withScratch(() => {
      const [divergence, least] = [mesh.newCellArray(), mesh.newCellArray()];
      const sums = allocate(Float64Array, 6 * least.length);
      if (flux) {
        inCells(mesh)`${divergence} = ${flux.netOutflows()} / ${mesh.volumes}`;
        mesh.exchange(divergence);
      }
      assign(least, shear);
      kernels.addCrossStresses(sums, least, u, v, w, divergence, shear, bulk, areas, ...faces.all);
      transposed.forces.forEach((force, axis) => {
        const [whole, uniform] = (axis < 2 ? [axis, 2 + axis] : [4, 5]).map((offset) => ({
          values: sums,
          offset,
          stride: 6,
        }));
        inCells(mesh)`${force} = ${whole} - ${least} * ${uniform}`;
        for (let P = 0; outward && P < mesh.cellCount; P++) {
          const hoop = ((shear[P] - least[P]) * velocity.along(P, outward, P)) / mesh.volumes[P];
          const swell = (bulk?.[P] ?? 0) - (2 / 3) * shear[P] + least[P];
          force[P] -= outward[3 * P + axis] * (hoop + swell * divergence[P]);
        }
      });
    });
    return transposed.forces;
  }
}
