import { withScratch } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import type { ConvectionScheme } from '../convection/schemes.js';
import { FaceFlux } from '../fields/face-flux.js';
import { onFaces, release } from '../fields/formulas.js';
import type { FlowFaces } from '../flow/faces.js';
import { findBoundaryFluxes, type PhaseBoundary } from './boundary-fluxes.js';
import type { Ceiling } from './ceiling.js';
import { findFractionFluxes, type Flows, type FractionRuleName } from './fraction-fluxes.js';
import { ImplicitFractions, type LongStep } from './implicit-fractions.js';
import { SidedValues, type Sides } from './sided-values.js';

/** The Courant number that a substep starts out with, and the most substeps that are tried. */
const SUBSTEPS = { courant: 0.6, most: 4096 };
/** Above this Courant number one implicit step costs less than the substeps. */
const IMPLICIT_COURANT = 30;

interface Advance {
  /** [s] */
  readonly size: number;
  /** The largest Courant number, and the means to get a new array of every cell's, with a fresh halo. */
  readonly courant: number;
  findCourants(): Float64Array;
}

/** ∂α/∂t + ∇·F = 0 for each phase that moves, by Heun's method or, in a long step, implicitly. Methods are collective. */
export class FractionTransport {
  /** Each phase's values on the faces at the start of the step. */
  readonly firstSides: readonly Sides[];
  private readonly mesh: Subdomain;
  private readonly values: SidedValues;
  private readonly sides: readonly Sides[];
  private readonly stages: readonly [FaceFlux[], FaceFlux[]];
  private readonly trials: readonly Float64Array[];
  /** It is made for the first long step. */
  private implicit?: ImplicitFractions;
  private isLong = false;
  private starts: readonly Float64Array[] = [];
  /** Each phase's face values over those upwind, while the limiter is frozen. */
  private ratios: readonly Sides[] = [];

  constructor(
    private readonly faces: FlowFaces,
    /** The volume that is open to the phases in each cell [m³]. */
    private readonly volumes: Float64Array,
    /** Where `advance` leaves the volume of each phase that crossed each face in a second. */
    private readonly fluxes: readonly FaceFlux[],
    private readonly phaseBoundaries: readonly PhaseBoundary[],
    scheme: ConvectionScheme,
    readonly rule: FractionRuleName,
    private readonly ceiling?: Ceiling,
  ) {
    const mesh = (this.mesh = faces.mesh);
    const values = (this.values = new SidedValues(mesh, scheme));
    const newFluxes = (): FaceFlux[] => phaseBoundaries.map(() => new FaceFlux(mesh));
    [this.firstSides, this.sides] = [0, 1].map(() => phaseBoundaries.map(() => values.newSides()));
    this.stages = [newFluxes(), newFluxes()];
    this.trials = phaseBoundaries.map(() => mesh.newCellArray());
  }

  /** Sets the fractions from which `advance` starts, however often it is called. `courant` is the step's, as expected. */
  begin(
    starts: readonly Float64Array[],
    courant: number,
    skewRises: readonly (Float64Array | undefined)[],
  ): void {
    // A ceiling acts on explicit fluxes.
    this.isLong = courant > IMPLICIT_COURANT && !this.ceiling && starts.length > 1;
    if (this.isLong)
      this.implicit ??= new ImplicitFractions(this.faces, this.volumes, this.values, starts.length);
    this.starts = starts;
    starts.forEach((start, k) =>
      this.values.find(this.firstSides[k], start, this.ratios[k], skewRises[k]),
    );
  }

  /** Holds the limiter as it was at the start of the last step, which stops it switching back and forth. */
  freezeLimiter(): void {
    this.ratios = this.starts.map((start, k) => this.values.ratiosOf(this.firstSides[k], start));
  }

  releaseLimiter(): void {
    release(...this.ratios.flatMap(({ forward, backward }) => [forward, backward]));
    this.ratios = [];
  }

  /**
   * Takes as many substeps as keep every fraction positive, and returns whether any number did.
   * A long step tries the implicit method first.
   */
  advance(
    out: readonly Float64Array[],
    flows: Flows,
    { size, courant, findCourants }: Advance,
  ): boolean {
    let isSolved = false;
    if (this.isLong)
      withScratch(() => {
        const { starts, firstSides } = this;
        const findFluxes: LongStep['findFluxes'] = (to, sides) =>
          this.findFluxes(to, flows, starts, size, sides);
        isSolved = !!this.implicit?.solve(out, this.fluxes, {
          size,
          courants: findCourants(),
          starts,
          firstSides,
          findFluxes,
        });
      });
    if (isSolved) return true;
    let count = Math.max(1, Math.ceil(courant / SUBSTEPS.courant));
    for (; count <= SUBSTEPS.most; count *= 2) if (this.march(out, flows, size, count)) return true;
    return false;
  }

  private march(out: readonly Float64Array[], flows: Flows, step: number, count: number): boolean {
    const { mesh, fluxes, trials, stages } = this;
    const [first, second] = stages;
    const move = (to: Float64Array, from: Float64Array, flux: FaceFlux): number =>
      kernels.drain(to, from, step / count, flux.netOutflows(), this.volumes, mesh.cellCount);

    for (let taken = 0; taken < count; taken++) {
      const from = taken === 0 ? this.starts : out;
      this.findFluxes(first, flows, from, step / count, taken === 0 ? this.firstSides : undefined);
      let least = Math.min(...trials.map((trial, k) => move(trial, from[k], first[k])));
      this.findFluxes(second, flows, trials, step / count);
      second.forEach((mean, k) => {
        const sum = fluxes[k].values;
        onFaces(
          mesh,
        )`${mean.values} = 0.5 * (${mean.values} + ${first[k].values}); ${sum} = ${taken ? sum : 0} + ${1 / count} * ${mean.values}`;
        mean.changed();
        least = Math.min(least, move(out[k], from[k], mean));
        fluxes[k].changed();
      });
      if (!(mesh.comm.min(least) >= 0)) return false;
    }
    return true;
  }

  private sidesOf(fractions: readonly Float64Array[]): readonly Sides[] {
    fractions.forEach((fraction, k) => this.values.find(this.sides[k], fraction, this.ratios[k]));
    return this.sides;
  }

  private findFluxes(
    out: readonly FaceFlux[],
    flows: Flows,
    amounts: readonly Float64Array[],
    step: number,
    sides = this.sidesOf(amounts),
  ): void {
    const arrays = out.map(({ values }) => values);
    findFractionFluxes(arrays, this.rule, flows, sides);
    findBoundaryFluxes(arrays, flows, sides, this.phaseBoundaries);
    this.ceiling?.hold(arrays, flows.total, sides, amounts, step);
    for (const flux of out) flux.changed();
  }
}
