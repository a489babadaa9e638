import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { FluxLimiting } from '../convection/flux-limiting.js';
import type { ConvectionScheme } from '../convection/schemes.js';
import { ScalarField } from '../fields/scalar-field.js';
import { NetGradient } from '../flow/net-gradient.js';
import { exchangeGradients } from '../gradients/cell-gradients.js';

/** What each inner face carries out of its owner, and what out of its neighbour. */
export interface Sides {
  readonly forward: Float64Array;
  readonly backward: Float64Array;
  /** The value in the cell of each boundary face. */
  readonly inside: Float64Array;
}

/** Finds the values of a field for both ways through each face, by upwinding or with a limiter. */
export class SidedValues {
  private readonly field: ScalarField;
  private readonly limited?: { limiting: FluxLimiting; gradient: NetGradient };
  private readonly zeros: Float64Array;

  constructor(
    private readonly mesh: Subdomain,
    { limiter, bounds }: ConvectionScheme,
  ) {
    const field = (this.field = new ScalarField('fraction', mesh, []));
    this.zeros = allocate(Float64Array, mesh.inner.count);
    this.limited = limiter && {
      limiting: new FluxLimiting(field, limiter, bounds, false),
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

  /** `values` are those of owned cells. Collective. */
  find({ forward, backward, inside }: Sides, values: Float64Array): void {
    const { mesh, field, limited, zeros } = this;
    const { owner, neighbour, count } = mesh.inner;
    kernels.copy(field.values, values, field.owned.byteLength);
    field.changed();
    for (let f = 0; f < inside.length; f++) inside[f] = values[mesh.boundary.owner[f]];
    if (!limited) {
      field.refreshHalo();
      kernels.interpolate(forward, field.values, zeros, owner, neighbour, count);
      return kernels.interpolate(backward, field.values, zeros, neighbour, owner, count);
    }
    const gradients = limited.gradient.compute();
    exchangeGradients(mesh, gradients);
    limited.limiting.prepare(inside);
    limited.limiting.findSides(forward, backward, gradients);
  }
}
