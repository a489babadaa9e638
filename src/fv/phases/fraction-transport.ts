import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import type { ConvectionScheme } from '../convection/schemes.js';
import { FaceFlux } from '../fields/face-flux.js';
import { onFaces, release } from '../fields/formulas.js';
import type { Ceiling } from './ceiling.js';
import { findFractionFluxes, type Flows, type FractionRuleName } from './fraction-fluxes.js';
import { SidedValues, type Sides } from './sided-values.js';

/** What a phase may do on each boundary face. */
export const Crossing = { shut: 0, given: 1, free: 2 } as const;

export interface PhaseBoundary {
  /** Where it is `given`, the phase's entry in `Flows` is its own volume, not its velocity. */
  readonly crossings: Uint8Array;
  /** Its share of whatever enters where it is `free`. */
  readonly backflow: Float64Array;
}

/** The Courant number that a substep starts out with, and the most substeps that are tried. */
const SUBSTEPS = { courant: 0.6, most: 4096 };

/** ∂α/∂t + ∇·F = 0 for each phase that moves, by Heun's method. Methods are collective. */
export class FractionTransport {
  /** Each phase's values on the faces at the start of the step. */
  readonly firstSides: readonly Sides[];
  private readonly values: SidedValues;
  private readonly sides: readonly Sides[];
  private readonly stages: readonly [FaceFlux[], FaceFlux[]];
  private readonly trials: readonly Float64Array[];
  private starts: readonly Float64Array[] = [];
  /** Each phase's face values over those upwind, while the limiter is frozen. */
  private ratios: readonly Sides[] = [];

  constructor(
    private readonly mesh: Subdomain,
    /** The volume that is open to the phases in each cell [m³]. */
    private readonly volumes: Float64Array,
    /** Where `advance` leaves the volume of each phase that crossed each face in a second. */
    private readonly fluxes: readonly FaceFlux[],
    private readonly phaseBoundaries: readonly PhaseBoundary[],
    scheme: ConvectionScheme,
    private readonly rule: FractionRuleName,
    private readonly ceiling?: Ceiling,
  ) {
    const values = (this.values = new SidedValues(mesh, scheme));
    const newFluxes = (): FaceFlux[] => phaseBoundaries.map(() => new FaceFlux(mesh));
    [this.firstSides, this.sides] = [0, 1].map(() => phaseBoundaries.map(() => values.newSides()));
    this.stages = [newFluxes(), newFluxes()];
    this.trials = phaseBoundaries.map(() => mesh.newCellArray());
  }

  /** Sets the fractions from which `advance` starts, however often it is called. */
  begin(starts: readonly Float64Array[]): void {
    this.starts = starts;
    starts.forEach((start, k) => this.values.find(this.firstSides[k], start, this.ratios[k]));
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
   * Each of the `attempts` takes twice those of the last.
   */
  advance(
    out: readonly Float64Array[],
    flows: Flows,
    { size, courant, attempts }: { size: number; courant: number; attempts: number },
  ): boolean {
    let count = Math.max(1, Math.ceil(courant / SUBSTEPS.courant));
    for (let tried = 0; tried < attempts && count <= SUBSTEPS.most; tried++, count *= 2)
      if (this.march(out, flows, size, count)) return true;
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
    for (let f = 0; f < this.mesh.boundary.count; f++) this.cross(arrays, f, flows, sides);
    this.ceiling?.hold(arrays, flows.total, sides, amounts, step);
    for (const flux of out) flux.changed();
  }

  /** Each phase enters as is given or leaves at its own speed, and the rest of the flux is shared. */
  private cross(out: Float64Array[], f: number, flows: Flows, sides: readonly Sides[]): void {
    const { phaseBoundaries } = this;
    const face = this.mesh.inner.count + f;
    let remainder = flows.total[face];
    let present = 0;
    for (let k = 0; k < phaseBoundaries.length; k++) {
      const crossing = phaseBoundaries[k].crossings[f];
      const flow = flows.phases[k][face];
      out[k][face] = 0;
      if (crossing === Crossing.shut) continue;
      out[k][face] =
        crossing === Crossing.given ? Math.min(0, flow) : sides[k].inside[f] * Math.max(0, flow);
      remainder -= out[k][face];
      present += sides[k].inside[f];
    }
    for (let k = 0; k < phaseBoundaries.length; k++) {
      if (phaseBoundaries[k].crossings[f] === Crossing.shut) continue;
      const share =
        remainder < 0 ? phaseBoundaries[k].backflow[f] : sides[k].inside[f] / present || 0;
      out[k][face] += remainder * share;
    }
  }
}
