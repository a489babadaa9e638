import { assign, sumOfCells } from '../../../fv/fields/formulas.js';
import type { PressureCorrection } from '../../../fv/flow/pressure-correction.js';
import { SINGLE } from '../../../linear/precision.js';
import { Doing, during } from '../../../support/accounts.js';
import { CellBalance } from './cell-balance.js';
import { FaceBalance } from './face-balance.js';
import { Fractions } from './fractions.js';
import type { Mixture } from './mixture.js';
import { Packing } from './packing.js';

/**
 * How far the amounts may be from adding up to 1, on average: in a step that needs a tight balance, and otherwise
 * as a share of the solver's tolerance. The next step takes the error out, so it never piles up.
 */
const VOLUME_ERROR = { exact: 1e-11, share: 1e-2 };
/** The most that is left of an imbalance. Any more would ring on in the pressure of later steps. */
const ROUGH_BALANCE = 0.02;
/** The fraction at which the grains' pressure is taken is held to this many times the solver's tolerance. */
const PACKING_SHARE = 5;

/**
 * What ends an iteration of every algorithm: the pressure balances the fluxes, those move the
 * fractions, and the cells follow the faces. Methods are collective.
 */
export class Correction {
  readonly faces: FaceBalance;
  readonly cells: CellBalance;
  readonly fractions: Fractions;
  readonly packing?: Packing;
  readonly pressure: PressureCorrection;
  readonly volume: number;
  /** Whether the last attempt kept the fractions within their bounds. */
  isBounded = true;

  constructor(private readonly mixture: Mixture) {
    const { mesh, solids, continuity, volumes } = mixture;
    this.faces = new FaceBalance(mixture);
    this.cells = new CellBalance(mixture);
    this.fractions = new Fractions(mixture);
    this.packing = solids && new Packing(mixture, solids, this.faces, this.fractions);
    this.pressure = continuity.newCorrection(SINGLE);
    this.volume = sumOfCells(mesh)`${volumes}`;
  }

  /** Call after each update of the mixture. `share` is that of `CellBalance`. */
  prepare(share: number): void {
    during(Doing.assembly, () => {
      this.faces.prepare(0);
      this.cells.prepare(share);
      assign(this.pressure.conductances, this.faces.conductances);
    });
    this.pressure.update();
  }

  /** Finds the fluxes that go with the present velocities, and with their last net gradients. */
  predictFluxes(): void {
    const { phases, rate } = this.mixture;
    during(Doing.assembly, () => {
      for (const { net } of phases) net.interpolate(rate);
      this.faces.solve(phases.map(({ net }) => net.facePressureJump));
    });
  }

  /** Returns the linear iterations. It leaves at most `share` of the imbalance. */
  correct(movesFractions: boolean, share = ROUGH_BALANCE): number {
    const { mixture, faces, cells, fractions } = this;
    const { size, needsTightBalance } = fractions.step;
    const passing = needsTightBalance ? 0 : VOLUME_ERROR.share * mixture.settings.solver.tolerance;
    const target = (Math.max(VOLUME_ERROR.exact, passing) * this.volume) / size;
    let iterations = this.project((first) =>
      Math.min(share * first, movesFractions ? target : Infinity),
    );
    if (movesFractions) iterations += this.moveFractions();
    during(Doing.assembly, () => {
      faces.updateJumps(mixture.phases.map(({ net }) => net.facePressureJump));
      cells.correct();
      faces.explicitExchange.follow();
      for (const phase of mixture.phases) phase.follow(mixture.time);
    });
    return iterations + (movesFractions ? this.followMasses() : 0);
  }

  /** Finds the temperatures and the densities that the first guess of the fluxes would give. Returns the linear iterations. */
  predictMasses(): number {
    const { mixture, fractions } = this;
    if (!mixture.thermodynamics) return 0;
    this.isBounded = fractions.move();
    if (!this.isBounded) return 0;
    const iterations = this.followMasses();
    mixture.update(false);
    return iterations;
  }

  private followMasses(): number {
    const { mixture, fractions } = this;
    if (!mixture.thermodynamics || !this.isBounded) return 0;
    const iterations = mixture.thermodynamics.follow(fractions.step);
    fractions.normalise();
    return iterations;
  }

  private project(targetFor: (first: number) => number): number {
    const { mixture, pressure: correction } = this;
    const { phases } = mixture;
    const { change } = correction;
    mixture.continuity.sumFluxes();
    const iterations = correction.balance(mixture.flux, targetFor);
    change.refreshHalo();
    phases.forEach(({ flux, faces: own }, k) => {
      own.subtractDifferences(flux.values, this.faces.mobilities[k], change.values);
      flux.changed();
    });
    mixture.addPressure(change.values);
    return iterations;
  }

  /** Moves them by the present fluxes, and returns the linear iterations. */
  moveFractions(): number {
    const { mixture, fractions, packing } = this;
    const { iterations, isDone } = packing?.pack(
      PACKING_SHARE * mixture.settings.solver.tolerance,
    ) ?? {
      iterations: 0,
      isDone: fractions.move(),
    };
    this.isBounded = isDone;
    fractions.normalise();
    fractions.recordFluxCorrections();
    return iterations;
  }
}
