import { locatePoints, OUTSIDE_MESH } from '../mesh/locate.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { describePoint, difference } from '../mesh/vectors.js';
import { SettingError } from '../support/errors.js';
import { valueAt, type Slopes } from './slopes.js';

/** Named points at which fields are read, to second order. */
export class Probes {
  readonly names: readonly string[];
  private readonly points: Float64Array;
  private readonly cells: Int32Array;

  /** Collective. */
  constructor(
    private readonly mesh: Subdomain,
    places: Readonly<Record<string, readonly number[]>>,
  ) {
    this.names = Object.keys(places);
    this.points = new Float64Array(3 * this.names.length);
    this.names.forEach((name, k) => {
      if (places[name].length < mesh.dimensions) {
        const problem = `The mesh has ${mesh.dimensions} dimensions. Give as many coordinates.`;
        throw new SettingError(['probes', name], problem);
      }
      this.points.set(places[name].slice(0, mesh.dimensions), 3 * k);
    });

    this.cells = locatePoints(mesh, this.points);
    const lost = this.cells.indexOf(OUTSIDE_MESH);
    if (lost >= 0) {
      throw new SettingError(
        ['probes', this.names[lost]],
        `The point ${describePoint(this.points, lost)} lies outside the mesh. ` +
          'Give it in metres, after any scale.',
      );
    }
  }

  /** The value at each probe, on every rank. Collective. */
  sample(slopes: Slopes): Float64Array {
    const samples = new Float64Array(this.names.length);
    const d = new Float64Array(3);
    this.cells.forEach((cell, k) => {
      if (cell < 0) return;
      difference(d, this.points, k, this.mesh.centres, cell);
      samples[k] = valueAt(slopes, cell, d, 0);
    });
    this.mesh.comm.sumEach(samples);
    return samples;
  }
}
