import {
  derivative,
  inCells,
  onFaces,
  onInnerFaces,
  withScratch,
} from '../../../fv/fields/formulas.js';
import { ScalarField } from '../../../fv/fields/scalar-field.js';
import { findImbalances } from '../../../fv/flow/imbalances.js';
import { NetGradient } from '../../../fv/flow/net-gradient.js';
import { exchangeGradients } from '../../../fv/gradients/cell-gradients.js';
import type { Pair } from './pair.js';
import type { MixtureParts } from './parts.js';

/** σ. At 1, long waves in a uniform stream neither grow nor fade. */
const COEFFICIENT = 1.5;
/** The same for the part that only keeps the equations hyperbolic. Well above 1, a front would amplify sound in a gas. */
export const leastCoefficient = (isCompressible?: boolean): number =>
  isCompressible ? 1.05 : COEFFICIENT;
/** Beyond what keeps the equations hyperbolic, the force is at most this share of the drag. */
const MOST_OF_DRAG = 0.5;
/** So the part that drag limits needs no more damping than this many times that limit. */
const MOST_FEEDBACK = 20;
/** Where it speeds the slip up, it is held to these shares of drag and convection, or it would run away at a front. A compressible gas is allowed more, since a force that is cut would set it ringing. */
const MOST_PUSH = { drag: 0.9, convection: 0.25, ofGas: 2 };

/**
 * The pressure that slip sets up between two fluids (Stuhmiller 1977), without which short waves grow
 * ever faster. For the slip s and the continuous fraction ε, it pushes the dispersed phase with
 *
 *     f = σ α ε ρ s (s·∇ε).
 *
 * With ρ = ρ₁ρ₂ / (α ρ₂ + ε ρ₁) the characteristics are real. With the mixture's density and its virtual
 * mass they also enclose the kinematic wave, which is Wallis's (1969) condition for a stable stream.
 * The force lies along the slip, so it is added to the pair's drag. Methods are collective.
 */
export class InterfacialPressure {
  private readonly voidage: ScalarField;
  private readonly gradient: NetGradient;
  /** 1 / |S|² for each inner face, and 0 on the boundary [1/m⁴]. */
  private readonly perSquareArea: Float64Array;

  constructor(
    private readonly mixture: MixtureParts,
    private readonly pair: Pair,
  ) {
    const { mesh, faces, rules } = mixture;
    this.voidage = new ScalarField('voidage', mesh, []);
    this.gradient = new NetGradient(
      this.voidage,
      rules.map((rule) => (rule === 'given' ? 'free' : rule)),
    );
    const perArea = faces.perArea();
    this.perSquareArea = faces.newArray();
    onInnerFaces(mesh)`${this.perSquareArea} = ${perArea} * ${perArea}`;
  }

  /** Call after each update of the pair. `rate` is 1 / step. */
  update(rate: number): void {
    const { mesh, faces, phases, continuity } = this.mixture;
    const { isCompressible } = this.mixture.settings;
    const { first, second, slipFluxes: phi, atFaces } = this.pair;
    const { drag, slope, virtualMass = 0 } = atFaces;
    const [alpha, epsilon] = [first.faceFraction, second.faceFraction];
    const [rho1, rho2] = [first.faceDensity, second.faceDensity];
    withScratch(() => {
      const rise = this.findRises();
      const [least, stable, most, added, speed] = [0, 1, 2, 3, 4].map(() => faces.newArray());
      continuity.sum(
        stable,
        phases.map((phase) => (phase.isFluid ? phase.faceDensity : 0)),
      );
      // The slip changes the fractions that push it, and `feedback` bounds that effect for the shortest wave.
      onFaces(
        mesh,
      )`${stable} = ${COEFFICIENT} * (${alpha} * ${epsilon} * ${stable} + ${virtualMass});
        ${least} = ${leastCoefficient(isCompressible)} * ${rho1} * ${rho2} * ${alpha} * ${epsilon} * (${alpha} + ${epsilon})
          / (${alpha} * ${rho2} + ${epsilon} * ${rho1});
        ${most} = ${MOST_OF_DRAG} * ${drag};
        ${added} = -${least} * ${rise} - max(-${most}, min((${stable} - ${least}) * ${rise}, ${most}));
        ${speed} = abs(${phi}) * ${faces.areaOverDistance} * ${this.perSquareArea};
        ${added} = max(${added}, -${MOST_PUSH.drag} * ${drag} - ${isCompressible ? MOST_PUSH.ofGas : MOST_PUSH.convection} * ${rho1} * ${rho2} * ${speed}
          * ${alpha} * ${epsilon} / (${alpha} * ${rho1} + ${epsilon} * ${rho2}));
        ${drag} += ${added};
        ${slope} += abs(${added});
        feedback = 2 * ${alpha} * ${epsilon} * ${speed} * ${speed} / (${rate || 1} + ${speed});
        ${slope} += min(feedback * ${stable}, feedback * ${least} + ${MOST_FEEDBACK} * ${most})`;
    });
  }

  /** A new array of s·∇ε at each face [1/s]. Across the face it takes the difference of the two cells. */
  private findRises(): Float64Array {
    const { mesh, faces } = this.mixture;
    const { first, second, slipFluxes } = this.pair;
    const { voidage, gradient } = this;
    inCells(mesh)`${voidage.values} = ${second.regularisedFraction}`;
    voidage.changed();
    const net = gradient.compute();
    const [along, rises, excesses] = [mesh.newCellArray(), faces.newArray(), faces.newArray()];
    first.velocity.values.forEach(
      (u, axis) =>
        inCells(
          mesh,
        )`${along} += (${u} - ${second.velocity.values[axis]}) * ${derivative(net, axis)}`,
    );
    mesh.exchange(along);
    exchangeGradients(mesh, net);
    findImbalances(excesses, 'rhieChow', faces, {
      net,
      boundaryPressures: gradient.boundaryValues,
    });
    faces.interpolate(rises, along);
    onFaces(mesh)`${rises} += ${slipFluxes} * ${excesses} * ${this.perSquareArea}`;
    return rises;
  }
}
