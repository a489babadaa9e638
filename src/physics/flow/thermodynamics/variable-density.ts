import type { CellField } from '../../../fv/fields/derived-field.js';
import { FaceFlux } from '../../../fv/fields/face-flux.js';
import type { Subdomain } from '../../../mesh/subdomain.js';

/**
 * A density over its reference value. The equations of a compressible phase are those of an incompressible
 * one, with this as a factor on volumes and fluxes.
 */
export class VariableDensity implements CellField {
  /** In owned and halo cells. */
  readonly values: Float64Array;

  /** The mass that convects momentum through each face, over the reference density [m³/s]. */
  readonly massFlux: FaceFlux;
  version = 0;

  /** `reference` is in kg/m³. */
  constructor(
    readonly mesh: Subdomain,
    readonly reference: number,
  ) {
    this.massFlux = new FaceFlux(mesh);
    this.values = mesh.newCellArray().fill(1);
  }
}
