import type { FaceFlux } from '../../fv/fields/face-flux.js';
import { onFaces, type Operand } from '../../fv/fields/formulas.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import type { Compressibility } from '../../fv/flow/compressibility.js';
import { Enclosures } from '../../fv/flow/enclosures.js';
import type { FlowFaces } from '../../fv/flow/faces.js';
import type { PressureRule } from '../../fv/flow/net-gradient.js';
import { imbalanceOf, PressureCorrection } from '../../fv/flow/pressure-correction.js';
import { type Precision, SINGLE } from '../../linear/precision.js';

/** What continuity needs of a phase. */
interface Contribution {
  readonly faces: FlowFaces;
  readonly flux: FaceFlux;
  /** α at each face, unless the phase is alone. */
  readonly faceFraction?: Float64Array;
}

/** Continuity, ∇·(Σ α u) = S. Where densities vary, S holds what their change takes up. Methods are collective. */
export class Continuity {
  /** S V, the volume that each cell gives off [m³/s]. */
  readonly sources: Float64Array;
  /** The volume that each cell was left with, when last measured [m³/s]. */
  readonly residual: Float64Array;
  /** The regions that no opening joins. In a closed one nothing sets the level of the pressure. */
  readonly enclosures: Enclosures;

  /** `flux` is that of all phases together. A phase that is alone shares it. */
  constructor(
    private readonly faces: FlowFaces,
    private readonly rules: readonly PressureRule[],
    private readonly flux: FaceFlux,
    private readonly phases: readonly Contribution[],
    sources = faces.mesh.newOwnedArray(),
    /** Given if S follows the pressure. */
    readonly compressibility?: Compressibility,
  ) {
    const { mesh } = faces;
    this.sources = sources;
    this.residual = mesh.newCellArray();
    this.enclosures = new Enclosures(
      mesh,
      phases.flatMap((phase) => phase.faces.open),
    );
  }

  /** Sets the flux to Σ α u·S. */
  sumFluxes(): void {
    this.sum(
      this.flux.values,
      this.phases.map(({ flux }) => flux.values),
    );
    this.flux.changed();
  }

  /** Sets `out` to Σ α x, for a face array x of each phase. */
  sum(out: Float64Array, parts: readonly Operand[]): void {
    const [first, second, ...others] = this.phases.map(({ faceFraction }) => faceFraction ?? 1);
    const formula = onFaces(this.faces.mesh);
    formula`${out} = ${first} * ${parts[0]} + ${second ?? 0} * ${parts[1] ?? 0}`;
    others.forEach((fraction, k) => formula`${out} += ${fraction} * ${parts[k + 2]}`);
  }

  /** Finds the residual, and returns the sum of its sizes. */
  measure(flux = this.flux): number {
    return imbalanceOf(this.residual, flux, this.sources);
  }

  /** The means to restore it by a change of pressure. */
  newCorrection(precision: Precision): PressureCorrection {
    const { faces, rules, enclosures, sources, compressibility } = this;
    return new PressureCorrection(faces, rules, enclosures, sources, precision, compressibility);
  }

  /** The same for a potential that balances a flux against any `sources`, and compresses nothing. */
  newProjection(sources: Float64Array): PressureCorrection {
    return new PressureCorrection(this.faces, this.rules, this.enclosures, sources, SINGLE);
  }

  /** Takes from a pressure its mean over each closed region, unless the density gives it a level. */
  level(pressure: ScalarField): void {
    if (!this.compressibility) this.enclosures.level(pressure);
  }
}
