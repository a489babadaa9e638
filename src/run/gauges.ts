import type { Case } from '../case/schema.js';
import { Sampler } from '../fv/sampler.js';
import { ontoFacets, type Surfaces } from '../mesh/curved-surfaces.js';
import { locate, OUTSIDE_MESH, type Location, type Place } from '../mesh/locate.js';
import type { MeshPart } from '../mesh/part.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { inner, minus, times, type Vector } from '../mesh/vector-algebra.js';
import { describePoint, dot } from '../mesh/vectors.js';
import type { Component } from '../physics/model.js';
import { SettingError, type KeyPath } from '../support/errors.js';
import { ZoneReadings } from './zone-readings.js';

export interface LinePoint {
  readonly line: string;
  /** From the line's start [m]. */
  readonly distance: number;
  readonly place: readonly number[];
}

/** Some points at which fields are read. Collective. */
export class PointSet {
  private readonly location: Location;
  private readonly samplers = new Map<Subdomain, Sampler>();

  constructor(
    private readonly mesh: Subdomain,
    surfaces: Surfaces | undefined,
    given: readonly Vector[],
  ) {
    // Along an unused direction all cells lie in one plane, and any point is as good as in it.
    const points = mesh.unusedDirections.reduce((places, direction) => {
      const [plane, along] = [mesh.comm.max(dot(mesh.centres, 0, direction, 0)), [...direction]];
      return places.map((place) => minus(place, times(inner(place, along) - plane, along)));
    }, given);
    const faceted = surfaces && points.length > 0 ? ontoFacets(surfaces, points) : [];
    const places = points.map((point, k): Place => ({ point, faceted: faceted[k] }));
    this.location = locate(mesh, places);
    // A solver may free the geometry that this needs.
    if (given.length > 0) this.samplers.set(mesh, new Sampler(mesh, this.location));
  }

  get count(): number {
    return this.location.cells.length;
  }

  isInside(point: number): boolean {
    return this.location.cells[point] !== OUTSIDE_MESH;
  }

  /** It is 0 outside the part of the mesh that it lives on. */
  sample({ part, read }: Component): Float64Array {
    const mesh = part?.mesh ?? this.mesh;
    const sampler = this.samplers.get(mesh) ?? this.samplerOn(part as MeshPart);
    this.samplers.set(mesh, sampler);
    return sampler.sample(read());
  }

  private samplerOn(part: MeshPart): Sampler {
    const { mesh } = part;
    const numbers = part.spread(mesh.volumes.map((_, cell) => cell + 1));
    const cells = this.location.cells.map((cell) => (cell < 0 ? cell : numbers[cell] - 1));
    return new Sampler(mesh, { ...this.location, cells });
  }
}

/** The points at which a case wants its field read. */
export class Gauges {
  readonly probeNames: readonly string[];
  readonly probes: PointSet;
  readonly linePoints: readonly LinePoint[];
  readonly lines: PointSet;
  readonly zones: ZoneReadings;

  /** Collective. */
  constructor(mesh: Subdomain, surfaces: Surfaces | undefined, { probes, lines }: Case) {
    const placeOf = (given: readonly number[], key: KeyPath): number[] => {
      if (given.length >= mesh.dimensions) return [0, 1, 2].map((axis) => given[axis] ?? 0);
      throw new SettingError(
        key,
        `The mesh has ${mesh.dimensions} dimensions. Give as many coordinates.`,
      );
    };
    const remedy = 'Give it in metres, after any scale.';
    this.zones = new ZoneReadings(mesh);

    this.probeNames = Object.keys(probes);
    const places = this.probeNames.map((name) => placeOf(probes[name], ['probes', name]));
    this.probes = new PointSet(mesh, surfaces, places);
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
    this.lines = new PointSet(
      mesh,
      surfaces,
      this.linePoints.map(({ place }) => place),
    );
    for (const name of Object.keys(lines)) {
      if (this.linePoints.some(({ line }, k) => line === name && this.lines.isInside(k))) continue;
      throw new SettingError(['lines', name], `The whole line lies outside the mesh. ${remedy}`);
    }
  }
}
