import { withScratch, allocate } from '../../kernels/arena.js';
import { evaluate } from '../../kernels/formula.js';
import { DOUBLE } from '../../kernels/kernels.js';
import { Corrector } from '../../linear/corrector.js';
import { newCoefficients } from '../../linear/sparsity.js';
import { FaceFlux } from '../fields/face-flux.js';
import { onFaces, assign, onInnerFaces, sumOfCells, inCells } from '../fields/formulas.js';
import type { FlowFaces } from '../flow/faces.js';
import type { Sides, SidedValues } from './sided-values.js';

/** The old flux of a face counts for at most this Courant number, which keeps the fractions positive. */
const EXPLICIT_COURANT = 0.25;
/** What a cell's balance may leave, as a share of its terms: in the upwind solution, and in the last. */
const TOLERANCE = { upwind: 1e-6, limited: 1e-14 };
const LINEAR = { tolerance: 1e-4, maxIterations: 300 };
/** No iteration moves a fraction further than this, or a flux that peaks would send it back and forth. */
const NEWTON = { most: 40, change: 0.2 };
/** The change of a fraction from which derivatives are taken. */
const NUDGE = 1e-7;
/** A face carries at least this share of the value upwind, so that no cell is shut in. */
const LEAST_RATIO = 0.25;
const SHAPE = { blockSize: 1, isSymmetric: false } as const;

type Ratios = Omit<Sides, 'inside'>;

export interface LongStep {
  /** [s] */
  readonly size: number;
  /** The Courant number of each owned and halo cell. */
  readonly courants: Float64Array;
  readonly starts: readonly Float64Array[];
  readonly firstSides: readonly Sides[];
  /** Sets the volume of each phase that crosses each face in a second. */
  findFluxes(out: readonly FaceFlux[], sides: readonly Sides[]): void;
}

/**
 * Moves the fractions through a step of any length, by the θ method:
 *
 *     V (α − α⁰) + Δt Σ (θ F(α) + (1 − θ) F(α⁰)) = 0.
 *
 * θ is ½ where the Courant number allows, and nears 1 beyond. Newton's method solves it phase by phase,
 * with the first taking up the change. It does so with upwinding, and then with the limiter frozen as
 * that solution has it. Methods are collective.
 */
export class ImplicitFractions {
  private readonly corrector: Corrector;
  private readonly present: readonly FaceFlux[];
  private readonly nudged: readonly FaceFlux[];
  private readonly sides: readonly Sides[];

  constructor(
    private readonly faces: FlowFaces,
    private readonly volumes: Float64Array,
    private readonly values: SidedValues,
    count: number,
  ) {
    const { mesh } = faces;
    this.corrector = new Corrector(mesh.sparsity, SHAPE, DOUBLE, {
      method: 'bicgstab',
      preconditioner: 'incompleteLu',
    });
    [this.present, this.nudged] = [0, 1].map(() =>
      Array.from({ length: count }, () => new FaceFlux(mesh)),
    );
    this.sides = this.present.map(() => values.newSides());
  }

  /** Sets the fractions, and the mean `fluxes` of the step. Returns whether it converged. It leaves scratch arrays behind. */
  solve(out: readonly Float64Array[], fluxes: readonly FaceFlux[], step: LongStep): boolean {
    const { faces, values, sides } = this;
    const { mesh } = faces;
    const theta = faces.newArray();
    onFaces(
      mesh,
    )`${theta} = 1 - ${EXPLICIT_COURANT} / max(${2 * EXPLICIT_COURANT}, max(${faces.atOwner(step.courants)}, ${faces.atNeighbour(step.courants)}))`;
    step.findFluxes(fluxes, step.firstSides);
    const known = fluxes.map(({ values: flux }, k) => {
      const part = faces.newArray();
      onFaces(mesh)`${part} = (1 - ${theta}) * ${flux}`;
      assign(out[k], step.starts[k]);
      return part;
    });
    const ratios = sides.map((): Ratios => ({
      forward: faces.newArray().fill(1),
      backward: faces.newArray().fill(1),
    }));
    const system = { ...step, out, fluxes, theta, known, ratios };
    // The sum of the fractions follows from the mixture's flux alone, and the first phase makes it up.
    const residuals = out.map(() => mesh.newCellArray());
    this.measure(residuals, system);
    for (const residual of residuals) inCells(mesh)`${out[0]} += ${residual} / ${this.volumes}`;
    inCells(mesh)`${out[0]} = max(0, ${out[0]})`;
    if (!this.converge(system, TOLERANCE.upwind)) return false;

    sides.forEach((limited, k) => {
      values.find(limited, out[k]);
      const found = values.ratiosOf(limited, out[k]);
      for (const side of ['forward', 'backward'] as const)
        onInnerFaces(mesh)`${ratios[k][side]} = max(${found[side]}, ${LEAST_RATIO})`;
    });
    return this.converge(system, TOLERANCE.limited);
  }

  private converge(system: System, tolerance: number): boolean {
    const { mesh } = this.faces;
    const V = this.volumes;
    const { out, courants } = system;
    const residuals = out.map(() => mesh.newCellArray());
    for (let iteration = 0; iteration < NEWTON.most; iteration++) {
      let isConverged = true;
      for (let k = 1; k < out.length; k++) {
        this.measure(residuals, system);
        const error = sumOfCells(mesh)`abs(${residuals[k]})`;
        if (Number.isNaN(error)) return false;
        if (
          error <=
          tolerance * sumOfCells(mesh)`${V} * (${out[k]} + ${system.starts[k]}) * (1 + ${courants})`
        )
          continue;
        isConverged = false;
        withScratch(() => this.improve(k, residuals[k], system));
      }
      if (isConverged) return true;
    }
    return false;
  }

  /** Finds the fluxes, and the volume that each cell lacks of each phase. */
  private measure(residuals: readonly Float64Array[], system: System): void {
    const { present, sides, volumes: V } = this;
    const { mesh } = this.faces;
    const { out, fluxes, theta, known, ratios, starts, size } = system;
    sides.forEach((own, k) => this.values.find(own, out[k], ratios[k]));
    system.findFluxes(present, sides);
    fluxes.forEach((flux, k) => {
      onFaces(mesh)`${flux.values} = ${theta} * ${present[k].values} + ${known[k]}`;
      flux.changed();
      inCells(
        mesh,
      )`${residuals[k]} = ${V} * (${starts[k]} - ${out[k]}) - ${size} * ${flux.netOutflows()}`;
    });
  }

  /** One step of Newton's method for phase k. */
  private improve(k: number, residual: Float64Array, system: System): void {
    const { mesh } = this.faces;
    const { inner, boundary, cellCount } = mesh;
    const [byOwner, byNeighbour] = (['forward', 'backward'] as const).map((side) =>
      this.derivative(k, side, system),
    );
    const matrix = newCoefficients(mesh.sparsity, SHAPE);
    const { diagonal, upper, lower } = matrix;
    onInnerFaces(mesh)`${upper} = min(0, ${byNeighbour}); ${lower} = min(0, -${byOwner})`;
    assign(diagonal, this.volumes);
    for (let f = 0; f < inner.count; f++) {
      diagonal[inner.owner[f]] -= lower[f];
      if (inner.neighbour[f] < cellCount) diagonal[inner.neighbour[f]] -= upper[f];
    }
    boundary.owner.forEach((P, f) => (diagonal[P] += Math.max(0, byOwner[inner.count + f])));
    this.corrector.setMatrix(matrix);

    const change = mesh.newCellArray();
    const [own, first] = [system.out[k], system.out[0]];
    this.corrector.correct(change, residual, LINEAR);
    inCells(
      mesh,
    )`${change} = max(-min(${own}, ${NEWTON.change}), min(${change}, min(${first}, ${NEWTON.change})));
      ${own} += ${change}; ${first} -= ${change}`;
  }

  /** A new array of θ Δt ∂F/∂α for phase k, by the fraction on one side of each face. */
  private derivative(
    k: number,
    side: keyof Ratios,
    { theta, size, ratios, findFluxes }: System,
  ): Float64Array {
    const { faces, nudged, present } = this;
    const sides = this.sides.map((own, l) => {
      if (l !== k && l !== 0) return own;
      const [values, nudge] = [allocate(Float64Array, own[side].length), l === k ? NUDGE : -NUDGE];
      evaluate(values.length)`${values} = ${own[side]} + ${nudge} * ${ratios[l][side]}`;
      const inside = side === 'forward' ? own.inside.map((value) => value + nudge) : own.inside;
      return { ...own, [side]: values, inside };
    });
    findFluxes(nudged, sides);
    const slopes = faces.newArray();
    onFaces(
      faces.mesh,
    )`${slopes} = ${size / NUDGE} * ${theta} * (${nudged[k].values} - ${present[k].values})`;
    return slopes;
  }
}

interface System extends LongStep {
  readonly out: readonly Float64Array[];
  readonly fluxes: readonly FaceFlux[];
  readonly theta: Float64Array;
  /** (1 − θ) F(α⁰) */
  readonly known: readonly Float64Array[];
  /** Each phase's face values over those upwind. */
  readonly ratios: readonly Ratios[];
}
