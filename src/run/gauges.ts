import type { Case } from '../case/schema.js';
import { Sampler } from '../fv/sampler.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { describePoint } from '../mesh/vectors.js';
import { SettingError, type KeyPath } from '../support/errors.js';

export interface LinePoint {
  readonly line: string;
  /** From the line's start [m]. */
  readonly distance: number;
  readonly place: readonly number[];
}

/** The points at which a case wants its field read. */
export class Gauges {
  readonly probeNames: readonly string[];
  readonly probes: Sampler;
  readonly linePoints: readonly LinePoint[];
  readonly lines: Sampler;

  /** Collective. */
  constructor(mesh: Subdomain, { probes, lines }: Case) {
    const placeOf = (given: readonly number[], key: KeyPath): number[] => {
      if (given.length >= mesh.dimensions) return [0, 1, 2].map((axis) => given[axis] ?? 0);
      throw new SettingError(
        key,
        `The mesh has ${mesh.dimensions} dimensions. Give as many coordinates.`,
      );
    };
    const remedy = 'Give it in metres, after any scale.';

    this.probeNames = Object.keys(probes);
    const places = this.probeNames.map((name) => placeOf(probes[name], ['probes', name]));
    this.probes = new Sampler(mesh, places);
    const lost = places.findIndex((_, k) => !this.probes.isInside(k));
    if (lost >= 0) {
      const problem = `The point ${describePoint(places[lost], 0)} lies outside the mesh.`;
      throw new SettingError(['probes', this.probeNames[lost]], `${problem} ${remedy}`);
    }

    this.linePoints = Object.entries(lines).flatMap(([line, { from, to, points }]) => {
      const start = placeOf(from, ['lines', line, 'from']);
      const span = placeOf(to, ['lines', line, 'to']).map((end, axis) => end - start[axis]);
      return Array.from({ length: points }, (_, k) => ({
        line,
        distance: (Math.hypot(...span) * k) / (points - 1),
        place: start.map((origin, axis) => origin + (span[axis] * k) / (points - 1)),
      }));
    });
    this.lines = new Sampler(
      mesh,
      this.linePoints.map(({ place }) => place),
    );
    for (const name of Object.keys(lines)) {
      if (this.linePoints.some(({ line }, k) => line === name && this.lines.isInside(k))) continue;
      throw new SettingError(['lines', name], `The whole line lies outside the mesh. ${remedy}`);
    }
  }
}
