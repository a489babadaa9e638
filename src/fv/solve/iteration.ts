import type { Precision } from '../../kernels/kernels.js';
import { Anderson, type Iterate } from '../../linear/anderson.js';
import type { Subdomain } from '../../mesh/subdomain.js';

/** Some equations, with the means to bring their fields closer to solving them. Collective. */
export interface Balance {
  /** One for each residual. */
  readonly names: readonly string[];
  readonly iterates: readonly Iterate[];
  /** Whether `improve` depends on the iterates alone, as acceleration needs. */
  readonly isFixedPoint: boolean;
  /** Its relative residuals. */
  measure(tolerance: number): number[];
  /** From the last measurement. Returns the linear iterations. */
  improve(): number;
  /** Follows a change that someone else has made to the iterates. */
  changed(): void;
  /** The cell where a residual was largest for its volume, as a message names it. */
  worstCell(residual: number): string | undefined;
}

export interface Progress {
  readonly iterations: number;
  readonly linearIterations: number;
  readonly residuals: readonly number[];
}

export interface Allowance {
  readonly tolerance: number;
  readonly least: number;
  readonly most: number;
  /** Whether acceleration must keep clear of unstable states, as in a steady case. */
  readonly seeksStability?: boolean;
  /** Above this residual, earlier iterations are no guide to the next. */
  readonly nonlinearResidual?: number;
}

/** A residual below this share of the tolerance is not worth even the one iteration that a step is due. */
const NEGLIGIBLE = 1e-6;

/** The outer iteration of some balances that depend on each other. */
export class Iteration {
  private readonly anderson?: Anderson;

  constructor(
    { comm }: Subdomain,
    readonly balances: readonly Balance[],
    depth: number,
    precision: Precision,
  ) {
    if (depth === 0 || !balances.every((balance) => balance.isFixedPoint)) return;
    this.anderson = new Anderson(
      comm,
      balances.flatMap((balance) => balance.iterates),
      depth,
      precision,
    );
  }

  /** Ends with a measurement. `goesOn` hears of each, and may call a halt. Collective. */
  run(
    { tolerance, least, most, seeksStability, nonlinearResidual = Infinity }: Allowance,
    goesOn: (progress: Progress) => boolean,
  ): Progress & { isConverged: boolean } {
    const { balances, anderson } = this;
    let linearIterations = 0;
    const improve = (): void =>
      balances.forEach((balance) => (linearIterations += balance.improve()));
    anderson?.forget();
    for (let iterations = 0; ; iterations++) {
      const residuals = balances.flatMap((balance) => balance.measure(tolerance));
      const progress = { iterations, linearIterations, residuals };
      const worst = Math.max(...residuals);
      const isSound = goesOn(progress) && !Number.isNaN(worst);
      const isConverged =
        isSound && worst <= tolerance && (iterations >= least || worst <= NEGLIGIBLE * tolerance);
      if (isConverged || !isSound || iterations >= most) return { ...progress, isConverged };
      if (worst > nonlinearResidual) anderson?.forget();
      if (!anderson) improve();
      else {
        anderson.accelerate(improve, seeksStability);
        for (const balance of balances) balance.changed();
      }
    }
  }

  /** Names the equation with the worst of the last residuals, and the cell where it is worst. */
  culprit(residuals: readonly number[]): { name: string; residual: number; place?: string } {
    const worst = residuals.reduce(
      (lead, residual, k) =>
        residual <= residuals[lead] || Number.isNaN(residuals[lead]) ? lead : k,
      0,
    );
    const owners = this.balances.flatMap((balance) =>
      balance.names.map((name, k) => ({ balance, name, k })),
    );
    const { balance, name, k } = owners[worst];
    return { name, residual: residuals[worst], place: balance.worstCell(k) };
  }
}
