import type { QuantitySetting } from '../../expression/quantity.js';
import { FaceFlux } from '../../fv/fields/face-flux.js';
import { property, type Property } from '../../fv/property.js';
import type { FaceGeometry } from '../../mesh/geometry.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { SettingError } from '../../support/errors.js';

/** A flux below this share of speed × area is the rounding of a flow along the face. */
const GRAZING = 1e-12;

/**
 * The volume flux of a velocity that the case gives [m³/s]. Each face's mean is exact for a
 * quadratic velocity, so the fluxes of one that has no divergence balance in every cell.
 */
export class GivenFlow {
  readonly flux: FaceFlux;
  private readonly components: Property[];
  private time = NaN;

  constructor(
    private readonly mesh: Subdomain,
    velocity: readonly QuantitySetting[],
  ) {
    if (velocity.length < mesh.dimensions) {
      const message = `The mesh has ${mesh.dimensions} dimensions. Give as many components.`;
      throw new SettingError(['velocity'], message);
    }
    this.components = velocity.map((setting, axis) => property(setting, ['velocity', axis]));
    this.flux = new FaceFlux(mesh, !this.components.some((part) => part.variesInTime));
    this.update(0);
  }

  update(time: number): void {
    const { mesh, flux } = this;
    if (time === this.time || (flux.isFixed && flux.version > 0)) return;
    this.time = time;
    this.integrate(mesh.innerGeometry, 0, mesh.inner.count);
    this.integrate(mesh.boundary, mesh.inner.count, mesh.boundary.count);
    flux.changed();
  }

  private integrate({ areas, centres }: FaceGeometry, first: number, count: number): void {
    const { components, mesh, flux } = this;
    const points = new Float64Array(12);
    const sites = { points, time: this.time };
    for (let f = 0; f < count; f++) {
      mesh.faceDetails?.quadrature(points, first + f, centres, f);
      let through = 0;
      let speed = 0;
      for (let axis = 0; axis < components.length; axis++) {
        const { constant, at } = components[axis];
        let mean = constant ?? 0;
        for (let k = 0; constant === undefined && k < 4; k++) mean += at(sites, k, NaN) / 4;
        through += mean * areas[3 * f + axis];
        speed += Math.abs(mean);
      }
      const area = Math.abs(areas[3 * f]) + Math.abs(areas[3 * f + 1]) + Math.abs(areas[3 * f + 2]);
      flux.values[first + f] = Math.abs(through) > GRAZING * speed * area ? through : 0;
    }
  }
}
