import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { FluxLimiting } from '../convection/flux-limiting.js';
import type { ConvectionScheme } from '../convection/schemes.js';
import { onInnerFaces, type Operand } from '../fields/formulas.js';
import { ScalarField } from '../fields/scalar-field.js';
import { NetGradient } from '../flow/net-gradient.js';
import { exchangeGradients } from '../gradients/cell-gradients.js';
import { LimitedGradient } from '../gradients/limited-gradient.js';
import { SmoothedGradient } from '../gradients/smoothed-gradient.js';
import { interpolationOn } from '../interpolation.js';

/** What each inner face carries out of its owner, and what out of its neighbour. */
export interface Sides {
  readonly forward: Float64Array;
  readonly backward: Float64Array;
  /** The value in the cell of each boundary face. */
  readonly inside: Float64Array;
}

/** A value below this is upwinded when its limiter is frozen. */
const TRACE = 1e-12;
/** The few neighbours of a skewed cell would cut even a linear field, so those this many faces away bound it. */
const SKEWED_RINGS = 2;

/** Finds the values of a field for both ways through each face, by upwinding or with a limiter. */
export class SidedValues {
  private readonly field: ScalarField;
  private readonly limited?: {
    limiting: FluxLimiting;
    gradient: NetGradient;
    smoothed?: SmoothedGradient;
    cut?: LimitedGradient;
  };

  constructor(
    private readonly mesh: Subdomain,
    { limiter, isBounded, bounds, gradientLimiter }: ConvectionScheme,
  ) {
    const field = (this.field = new ScalarField('fraction', mesh, []));
    if (!limiter && !isBounded) return;
    const smoothed = SmoothedGradient.on(mesh, []);
    this.limited = {
      smoothed,
      limiting: new FluxLimiting(field, limiter, bounds, false, smoothed ? SKEWED_RINGS : 1),
      cut: gradientLimiter && new LimitedGradient(field, gradientLimiter),
      gradient: new NetGradient(
        field,
        mesh.boundary.patches.map(() => 'mirrored'),
      ),
    };
  }

  newSides(): Sides {
    const { inner, boundary } = this.mesh;
    const [forward, backward] = [0, 1].map(() => allocate(Float64Array, inner.count));
    return { forward, backward, inside: new Float64Array(boundary.count) };
  }

  /** New arrays of the `limited` values over those upwind, for the cells' `values`. Collective. */
  ratiosOf(limited: Sides, values: Float64Array): Sides {
    const ratios = this.newSides();
    this.find(ratios, values, { forward: 1, backward: 1 });
    for (const side of ['forward', 'backward'] as const)
      onInnerFaces(
        this.mesh,
      )`${ratios[side]} = (${limited[side]} + ${TRACE}) / (${ratios[side]} + ${TRACE})`;
    return ratios;
  }

  /** `values` are those of owned cells. Any `ratios` to the upwind values take the limiter's place. Collective. */
  find(
    { forward, backward, inside }: Sides,
    values: Float64Array,
    ratios?: Record<'forward' | 'backward', Operand>,
    /** Set to what each face's centre has beyond the interpolated value, if gradients are found. */
    skewRises?: Float64Array,
  ): void {
    const { mesh, field, limited } = this;
    const { owner, neighbour } = mesh.inner;
    kernels.copy(field.values, values, field.owned.byteLength);
    field.changed();
    for (let f = 0; f < inside.length; f++) inside[f] = values[mesh.boundary.owner[f]];
    if (!limited || ratios) {
      field.refreshHalo();
      const [own, other] = [owner, neighbour].map((indices) => ({ values: field.values, indices }));
      return onInnerFaces(
        mesh,
      )`${forward} = ${ratios?.forward ?? 1} * ${own}; ${backward} = ${ratios?.backward ?? 1} * ${other}`;
    }
    const compact = limited.gradient.compute();
    exchangeGradients(mesh, compact);
    limited.smoothed?.compute(compact);
    const gradients = limited.smoothed?.gradients ?? compact;
    limited.limiting.prepare(inside);
    limited.limiting.findSides(
      forward,
      backward,
      limited.cut?.limit(gradients, inside) ?? gradients,
    );
    const { shares, skews } = interpolationOn(mesh);
    if (skewRises && skews)
      kernels.findSkewRises(skewRises, gradients, skews, shares, owner, neighbour, forward.length);
  }
}
