import type { FaceFlux } from '../../../fv/fields/face-flux.js';
import { areaOf } from '../boundaries/openings.js';
import type { Flow } from '../flow.js';
import type { ThermodynamicState } from '../thermodynamics/thermodynamic-state.js';

/**
 * The pressure at an outlet of a compressible flow. The given one holds while the flow is subsonic. A choked
 * outlet keeps the pressure at which it is just sonic. A supersonic one follows its cell, unless the
 * given pressure exceeds that behind a normal shock, which it then drives upstream.
 */
export class CompressibleOutlets {
  /** The open faces whose pressure follows their cell's, each with its rise for a unit outflow [Pa s/m³]. */
  readonly followers = new Map<number, number>();

  constructor(
    private readonly flow: Flow,
    private readonly state: ThermodynamicState,
  ) {}

  /** Changes the given `pressures`, for the interpolated `flux`. */
  update(pressures: Float64Array, flux: FaceFlux): void {
    const { mesh, faces, pressure } = this.flow;
    const { densities, compressibilities } = this.state;
    this.followers.clear();
    for (const f of faces.open) {
      if (!(flux.boundary[f] > 0)) continue;
      const P = mesh.boundary.owner[f];
      const [p, rho, c] = [pressure.values[P], densities[P], 1 / Math.sqrt(compressibilities[P])];
      const [area, gamma] = [areaOf(mesh, f), (rho * c * c) / p];
      const u = flux.boundary[f] / area;
      const sonic = p - rho * c * Math.max(0, c - u);
      pressures[f] -= (2 * rho * Math.max(0, u * u - c * c)) / (gamma + 1);
      if (!(pressures[f] < sonic)) continue;
      pressures[f] = sonic;
      this.followers.set(f, u < c ? (rho * c) / area : 0);
    }
  }
}
