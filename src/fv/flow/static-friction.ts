import { dot } from '../../mesh/vectors.js';
import type { Archive, SolverState } from '../../support/archive.js';
import { FaceFlux } from '../fields/face-flux.js';
import { inCells } from '../fields/formulas.js';
import type { VectorField } from '../fields/vector-field.js';
import { GRADIENT_WIDTH, type Gradients } from '../gradients/cell-gradients.js';
import { Explicit } from '../terms/adapters.js';
import type { Term } from '../terms/term.js';
import type { VectorTerm } from '../vector-equation.js';
import type { FlowFaces } from './faces.js';

/** The share of the viscous stress that each step adds to the static one. Only half of a normal stress is implicit. */
const LOADING = 0.5;

/**
 * The stress of a plastic material that is not yielding. A capped viscosity alone would let it creep. So
 * each step adds the viscous stress to a static one, until the creep has stopped or the two together
 * reach the yield stress. That is Uzawa's iteration for an augmented Lagrangian (Glowinski 1984), with
 * one iteration a step. Settling along gravity loads nothing, so a level bed has the same pressure in all
 * directions. Methods are collective.
 */
export class StaticFriction implements VectorTerm {
  /** Each component of the force on the owner of each face [N]. */
  readonly tractions: readonly Float64Array[];
  private readonly sums: readonly FaceFlux[];

  constructor(
    private readonly velocity: VectorField,
    private readonly faces: FlowFaces,
  ) {
    this.sums = velocity.components.map(() => new FaceFlux(faces.mesh));
    this.tractions = this.sums.map(({ values }) => values);
    faces.perArea();
  }

  component(axis: number): Term[] {
    const { mesh } = this.faces;
    return [
      new Explicit(
        (out, sign) => inCells(mesh)`${out} += ${sign} * ${this.sums[axis].netOutflows()}`,
      ),
    ];
  }

  /** Call once after each step. `yields` is the shear stress that each cell can bear, with a fresh halo [Pa]. */
  load(yields: Float64Array, gravity: Float64Array): void {
    const { faces, tractions } = this;
    const [, owner, neighbour] = faces.all;
    const perArea = faces.perArea();
    const gradients = this.velocity.components.map(({ diffusion }) => diffusion.sharedGradients());
    const [traction, down] = [
      new Float64Array(3),
      gravity.map((part) => part / (Math.hypot(...gravity) || 1)),
    ];
    for (let f = 0; f < faces.count; f++) {
      const own = yields[owner[f]];
      const other = yields[neighbour[f]];
      // The base of a thin layer bears twice what its middle does, and no more.
      const bearable = Math.min(0.5 * (own + other), 2 * own, 2 * other);
      if (!(bearable > 0 && perArea[f] > 0)) {
        for (let i = 0; i < tractions.length; i++) tractions[i][f] = 0;
        continue;
      }
      this.findViscousTraction(traction, f, gradients, down);
      const reserve = Math.max(0, bearable / perArea[f] - Math.sqrt(dot(traction, 0, traction, 0)));
      for (let i = 0; i < tractions.length; i++)
        traction[i] = tractions[i][f] + LOADING * traction[i];
      const share = Math.min(1, reserve / Math.sqrt(dot(traction, 0, traction, 0)) || 0);
      for (let i = 0; i < tractions.length; i++) tractions[i][f] = share * traction[i];
    }
    for (const sum of this.sums) sum.changed();
  }

  /** A checkpoint from before there was static friction has none. */
  persist(archive: Archive, name: string, solverState?: SolverState): void {
    if (!archive.value(name, !archive.isRestoring)) return;
    this.tractions.forEach((values, k) => archive.faces(`${name}.${k}`, values));
    solverState?.arrays(...this.tractions);
    for (const sum of this.sums) sum.changed();
  }

  /** μ (∇u + ∇uᵀ − 2 (e·∇u·e) e e)·S for the unit vector e that points `down`, and on the boundary μ ∇u·S. */
  private findViscousTraction(
    out: Float64Array,
    f: number,
    gradients: readonly Gradients[],
    down: Float64Array,
  ): void {
    const { faces } = this;
    const { components } = this.velocity;
    const [, owner, neighbour, innerCount] = faces.inner;
    const areas = faces.areas();
    if (f >= innerCount) {
      components.forEach(
        ({ diffusion }, i) => (out[i] = diffusion.boundaryInflow(f - innerCount, gradients[i])),
      );
      return;
    }
    const [P, N, A] = [owner[f], neighbour[f], faces.areaOverDistance[f]];
    const { way, mean, square } = scratch;
    const { length } = components;
    const viscosity = components[0].diffusion.conductance(f) / A;
    const perSquareArea = faces.perArea()[f] ** 2;
    faces.wayAcross(way, f);
    let compaction = 0;
    for (let i = 0; i < length; i++) {
      for (let j = 0; j < 3; j++)
        mean[j] =
          0.5 * (gradients[i][GRADIENT_WIDTH * P + j] + gradients[i][GRADIENT_WIDTH * N + j]);
      const { values } = components[i].field;
      const excess = A * perSquareArea * (values[N] - values[P] - dot(mean, 0, way, 0));
      for (let j = 0; j < 3; j++) square[3 * i + j] = mean[j] + excess * areas[3 * f + j];
      compaction += down[i] * dot(square, i, down, 0);
    }
    const settling = 2 * compaction * dot(down, 0, areas, f);
    for (let i = 0; i < length; i++) {
      let sum = -settling * down[i];
      for (let j = 0; j < length; j++)
        sum += (square[3 * i + j] + square[3 * j + i]) * areas[3 * f + j];
      out[i] = viscosity * sum;
    }
  }
}

const scratch = {
  way: new Float64Array(3),
  mean: new Float64Array(3),
  square: new Float64Array(9),
};
