import {
  inCells,
  localMax,
  maxOfCells,
  onInnerFaces,
  release,
  sumInto,
  withScratch,
} from '../../../fv/fields/formulas.js';
import { Corrector } from '../../../linear/corrector.js';
import { DOUBLE } from '../../../linear/precision.js';
import { newCoefficients, SYMMETRIC } from '../../../linear/sparsity.js';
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
/**
 * Below this stiffness, about (2 c Δt / Δx)² for the grains' speed of sound c, their pressure is stable if
 * explicit. It may then shift the fractions by this share of the tolerance, and leave that to the next step.
 */
const SOFT = { stiffness: 0.05, shift: 0.1 };

interface Relief {
  readonly iterations: number;
  /** The most that a fraction has moved on this rank, or infinite if the grains are stiff. */
  readonly shift: number;
}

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
  /** The grains' amount less the fraction at which their pressure is taken. */
  readonly excesses: Float64Array;
  /** The flux that each phase gains for a unit fall of their pressure. */
  private readonly solidsMobilities: readonly Float64Array[];
  private readonly corrector: Corrector;

  constructor(
    private readonly mixture: Mixture,
    private readonly solids: Solids,
    private readonly balance: FaceBalance,
    private readonly fractions: Fractions,
  ) {
    const { mesh, faces, phases } = mixture;
    this.excesses = mesh.newOwnedArray();
    this.solidsMobilities = phases.map(() => faces.newArray());
    const choice = { method: 'cg', preconditioner: 'incompleteCholesky' } as const;
    this.corrector = new Corrector(mesh.sparsity, SYMMETRIC, DOUBLE, choice);
  }

  /** Moves the fractions, until they are within `tolerance` of those at which the pressure is taken. */
  pack(tolerance: number): Packed {
    const { excesses, solids, fractions, mixture } = this;
    const { mesh } = mixture;
    const full = (1 - 1e-7) * solids.setting.packingLimit;
    this.findSolidsMobilities();
    for (let round = 0, iterations = 0; ; round++) {
      if (!fractions.move()) return { iterations, isDone: false };
      sumInto(
        excesses,
        solids.phases.map(({ amount }) => amount),
      );
      const isOver = localMax(mesh)`${excesses}` >= full;
      const worst = localMax(mesh)`${excesses} -= ${solids.packingFraction}; abs(${excesses})`;
      const isDone = mesh.comm.max(isOver ? 1 : worst) <= tolerance && round > 0;
      if (isDone || round === MOST_ROUNDS) return { iterations, isDone };
      const relief = this.relieveLinearly(tolerance);
      iterations += relief.iterations;
      const maySkip = round === 0 && relief.isFirstEnough && !fractions.step.needsTightBalance;
      if (maySkip && mesh.comm.max(isOver ? Infinity : relief.shift) <= SOFT.shift * tolerance)
        return { iterations, isDone: true };
    }
  }

  /** Moving the fractions is dear, so Newton's method goes on for a while with the fluxes taken as linear. */
  private relieveLinearly(tolerance: number): Relief & { isFirstEnough: boolean } {
    for (let steps = 1, iterations = 0; ; steps++) {
      const relief = withScratch(() => this.relieve());
      iterations += relief.iterations;
      const isEnough = !(maxOfCells(this.mixture.mesh)`abs(${this.excesses})` > 0.5 * tolerance);
      if (isEnough || steps === MOST_STEPS)
        return { ...relief, iterations, isFirstEnough: isEnough && steps === 1 };
    }
  }

  /** The pressure of the fluid changes along with that of the grains, to keep the mixture's flux. */
  private findSolidsMobilities(): void {
    const { balance, solidsMobilities } = this;
    const { faces, mesh, continuity } = this.mixture;
    const total = faces.newArray();
    balance.findSolidsMobilities(solidsMobilities);
    continuity.sum(total, solidsMobilities);
    solidsMobilities.forEach(
      (own, k) =>
        onInnerFaces(mesh)`${own} -= ${total} / ${balance.conductances} * ${balance.mobilities[k]}`,
    );
    release(total);
  }

  /** One step of Newton's method. */
  private relieve(): Relief {
    const { solids, excesses } = this;
    const { mesh, faces, phases } = this.mixture;
    const { volumes: V } = mesh;
    const { size, share } = this.fractions.step;
    const conductances = this.findConductances();
    const [couplings, change, inflows] = [0, 1, 2].map(() => mesh.newCellArray());
    const matrix = newCoefficients(mesh.sparsity, SYMMETRIC);
    faces.addLaplacian(matrix, size * share, conductances);
    inCells(mesh)`${couplings} = ${matrix.diagonal} / ${V};
      ${matrix.diagonal} += ${V} / max(${solids.moduli}, ${SOFTEST});
      ${inflows} = ${V} * ${excesses}`;
    const stiffness = (): number => localMax(mesh)`${couplings} * ${solids.moduli}`;
    let iterations = 0;
    const isSoft = mesh.comm.max(stiffness()) <= SOFT.stiffness;

    const findInflows = (): void => {
      mesh.exchange(change);
      faces.addInflows(inflows.fill(0), size * share, conductances, change);
    };
    if (isSoft) inflows.fill(0);
    else {
      this.corrector.setMatrix(matrix);
      iterations = this.corrector.correct(change, inflows, LINEAR);
      findInflows();
    }
    for (let P = 0; P < mesh.cellCount; P++) {
      const excess = excesses[P] + inflows[P] / V[P] + couplings[P] * change[P];
      excesses[P] += solids.packingFraction[P];
      change[P] = this.solveCell(P, excess, couplings[P]);
    }
    solids.pressure.changed();
    findInflows();
    inCells(mesh)`${excesses} += ${inflows} / ${V} - ${solids.packingFraction}`;
    phases.forEach(({ flux }, k) => {
      faces.subtractDifferences(flux.values, this.solidsMobilities[k], change);
      flux.changed();
    });
    const staysSoft = isSoft && stiffness() <= SOFT.stiffness;
    return { iterations, shift: staysSoft ? localMax(mesh)`abs(${inflows}) / ${V}` : Infinity };
  }

  /**
   * Solves Δα + coupling Δp(α) = excess, and returns Δp. A step in either α or p alone would
   * overshoot wildly on one side of the knee in the law (Brenner and Cancès 2017).
   */
  private solveCell(cell: number, excess: number, coupling: number): number {
    const { solids } = this;
    const { packingFraction, moduli, pressure } = solids;
    const [before, pressed] = [packingFraction[cell], pressure.values[cell]];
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
    packingFraction[cell] = fraction;
    moduli[cell] = slope;
    pressure.values[cell] = value;
    return value - pressed;
  }

  /** The volume of grains that a unit fall of their pressure moves, from the side that they come from. */
  private findConductances(): Float64Array {
    const { faces, phases, moving, mesh, flux } = this.mixture;
    const [alpha, drift, mobility, forward, backward] = [0, 1, 2, 3, 4].map(() => faces.newArray());
    for (const phase of this.solids.phases) {
      const sides = this.fractions.transport.firstSides[moving.indexOf(phase)];
      const own = phase.faceFraction;
      onInnerFaces(mesh)`${alpha} += ${own}; ${drift} += ${own} * ${phase.flux.values};
        ${mobility} += ${own} * ${this.solidsMobilities[phases.indexOf(phase)]};
        ${forward} += ${sides.forward}; ${backward} += ${sides.backward}`;
    }
    const isCounterflow = this.fractions.transport.rule === 'weller';
    for (let f = 0; f < mesh.inner.count; f++) {
      // Weller's counterflow also takes the room on the far side.
      const isForward = drift[f] >= (isCounterflow ? alpha[f] * flux.values[f] : 0);
      const from = isForward ? forward[f] : backward[f];
      const to = isForward ? backward[f] : forward[f];
      const crossing = isCounterflow ? (from * (1 - to)) / (1 - alpha[f]) : from;
      mobility[f] = Math.max(0, (mobility[f] * crossing) / alpha[f]);
    }
    return mobility;
  }
}
