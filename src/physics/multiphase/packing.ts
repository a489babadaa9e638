import { allocate, withScratch } from '../../kernels/arena.js';
import { clear, DOUBLE, kernels } from '../../kernels/kernels.js';
import { Corrector } from '../../linear/corrector.js';
import { newCoefficients, SYMMETRIC } from '../../linear/sparsity.js';
import type { FaceBalance } from './face-balance.js';
import type { Fractions } from './fractions.js';
import type { Mixture } from './mixture.js';
import type { Solids } from './solids.js';

const MOST_ROUNDS = 20;
const MOST_STEPS = 4;
const LINEAR = { tolerance: 1e-2, maxIterations: 200 };
/** Stands for a modulus of 0 [Pa]. */
const SOFTEST = 1e-20;
/** A cell's own equation is solved to this change of its fraction, in at most so many steps. */
const LOCAL = { tolerance: 1e-9, most: 100 };

export interface Packed {
  readonly iterations: number;
  readonly isDone: boolean;
}

/**
 * Makes the pressure of the grains implicit. Newton's method finds the pressure whose fluxes leave
 * each cell with just the fraction that gives that pressure. The mixture's flux stays as it is.
 * Methods are collective.
 */
export class Packing {
  /** The grains' amount less the fraction that they feel. */
  readonly excesses: Float64Array;
  /** The flux that each phase gains for a unit fall of their pressure. */
  private readonly yields: readonly Float64Array[];
  private readonly corrector: Corrector;

  constructor(
    private readonly mixture: Mixture,
    private readonly solids: Solids,
    private readonly balance: FaceBalance,
    private readonly fractions: Fractions,
  ) {
    const { mesh, faces, phases } = mixture;
    this.excesses = allocate(Float64Array, mesh.cellCount);
    this.yields = phases.map(() => faces.newArray());
    const choice = { method: 'cg', preconditioner: 'incompleteCholesky' } as const;
    this.corrector = new Corrector(mesh.sparsity, SYMMETRIC, DOUBLE, choice);
  }

  /** Moves the fractions, until they are within `tolerance` of those that are felt. */
  pack(tolerance: number): Packed {
    const { excesses, solids, fractions, mixture } = this;
    const { comm, cellCount } = mixture.mesh;
    const worstOf = (): number => kernels.largestSize(excesses, cellCount);
    this.findYields();
    for (let round = 0, iterations = 0; ; round++) {
      if (!fractions.move(mixture.courantRate())) return { iterations, isDone: false };
      solids.total(excesses, (phase) => fractions.amountOf(phase));
      const isOver = worstOf() >= (1 - 1e-7) * solids.setting.packingLimit;
      kernels.combine(excesses, 1, excesses, -1, solids.felt, cellCount);
      const isDone = comm.max(isOver ? 1 : worstOf()) <= tolerance && round > 0;
      if (isDone || round === MOST_ROUNDS) return { iterations, isDone };
      // Moving them is dear, so steps go on for a while with the fluxes taken as linear.
      for (let steps = 0; steps < MOST_STEPS; steps++) {
        withScratch(() => (iterations += this.relieve()));
        if (comm.max(worstOf()) <= 0.5 * tolerance) break;
      }
    }
  }

  /** The pressure of the fluid changes along with that of the grains, to keep the mixture's flux. */
  private findYields(): void {
    const { balance, yields } = this;
    const { faces, mesh } = this.mixture;
    withScratch(() => {
      const ratios = faces.newArray();
      balance.findYields(yields);
      balance.sum(ratios, yields);
      kernels.divideEach(ratios, ratios, balance.conductances, mesh.inner.count);
      ratios.fill(0, mesh.inner.count);
      yields.forEach((own, k) =>
        kernels.addProduct(own, -1, ratios, balance.mobilities[k], faces.count),
      );
    });
  }

  /** One step of Newton's method. Returns the linear iterations. */
  private relieve(): number {
    const { solids, excesses } = this;
    const { mesh, phases } = this.mixture;
    const { inner, cellCount, volumes } = mesh;
    const across = [inner.owner, inner.neighbour, inner.count] as const;
    const { size, share } = this.fractions.step;
    const conductances = this.findConductances();
    const [couplings, change, pushes] = [0, 1, 2].map(() => mesh.newCellArray());
    const matrix = newCoefficients(mesh.sparsity, SYMMETRIC);
    kernels.addCouplings(
      matrix.diagonal,
      matrix.upper,
      -size * share,
      conductances,
      1,
      ...across,
      cellCount,
    );
    for (let P = 0; P < cellCount; P++) {
      couplings[P] = matrix.diagonal[P] / volumes[P];
      matrix.diagonal[P] += volumes[P] / Math.max(solids.moduli[P], SOFTEST);
    }
    kernels.multiplyAndDot(pushes, volumes, excesses, cellCount);
    this.corrector.setMatrix(matrix);
    const iterations = this.corrector.correct(change, pushes, LINEAR);

    const findPushesOfChange = (): void => {
      mesh.exchange(change);
      clear(pushes);
      kernels.addTwoPointFluxes(
        pushes,
        size * share,
        change,
        conductances,
        inner.ownerStart,
        inner.neighbour,
        cellCount,
      );
    };
    findPushesOfChange();
    for (let P = 0; P < cellCount; P++) {
      const excess = excesses[P] + pushes[P] / volumes[P] + couplings[P] * change[P];
      excesses[P] += solids.felt[P];
      change[P] = this.settle(P, excess, couplings[P]);
    }
    solids.pressure.changed();
    findPushesOfChange();
    for (let P = 0; P < cellCount; P++) excesses[P] += pushes[P] / volumes[P] - solids.felt[P];
    phases.forEach(({ flux }, k) => {
      kernels.subtractDifferences(flux.values, this.yields[k], change, ...across);
      flux.changed();
    });
    return iterations;
  }

  /**
   * Solves Δα + coupling Δp(α) = excess, and returns Δp. A step in either α or p alone would
   * overshoot wildly on one side of the knee in the law (Brenner and Cancès 2017).
   */
  private settle(cell: number, excess: number, coupling: number): number {
    const { solids } = this;
    const { felt, moduli, pressure } = solids;
    const [before, pressed] = [felt[cell], pressure.values[cell]];
    let fraction = before;
    let value = pressed;
    let slope = moduli[cell];
    for (let steps = 0; steps < LOCAL.most; steps++) {
      const step =
        (excess - (fraction - before) - coupling * (value - pressed)) / (1 + coupling * slope);
      if (!(Math.abs(step) > (steps === 0 ? 0 : LOCAL.tolerance))) break;
      const halfway = 0.5 * (fraction + (1 - 1e-9) * solids.setting.packingLimit);
      const next = Math.max(0, Math.min(fraction + step, halfway));
      if (next === fraction) break;
      ({ value, slope } = solids.pressureAt(cell, (fraction = next)));
    }
    felt[cell] = fraction;
    moduli[cell] = slope;
    pressure.values[cell] = value;
    return value - pressed;
  }

  /** The volume of grains that a unit fall of their pressure moves, from the side that they come from. */
  private findConductances(): Float64Array {
    const { faces, phases, mesh, flux } = this.mixture;
    const { moving, transport } = this.fractions;
    const { count } = mesh.inner;
    const [presences, drifts, yields, forward, backward] = [0, 1, 2, 3, 4].map(() =>
      faces.newArray(),
    );
    for (const phase of this.solids.phases) {
      const sides = transport.firstSides[moving.indexOf(phase)];
      kernels.combine(presences, 1, presences, 1, phase.facePresences, count);
      kernels.addProduct(drifts, 1, phase.facePresences, phase.flux.values, count);
      kernels.addProduct(yields, 1, phase.facePresences, this.yields[phases.indexOf(phase)], count);
      kernels.combine(forward, 1, forward, 1, sides.forward, count);
      kernels.combine(backward, 1, backward, 1, sides.backward, count);
    }
    for (let f = 0; f < count; f++) {
      const isForward = drifts[f] >= presences[f] * flux.values[f];
      const crossing = isForward ? forward[f] * (1 - backward[f]) : backward[f] * (1 - forward[f]);
      yields[f] = Math.max(0, (yields[f] * crossing) / (presences[f] * (1 - presences[f])));
    }
    return yields;
  }
}
