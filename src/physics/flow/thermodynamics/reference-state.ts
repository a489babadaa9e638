import type { Range } from '../../../expression/ranges.js';
// The typical state of a compressible case, and what follows from it. Every function here is collective.

import { type QuantitySetting, compileQuantity } from '../../../expression/quantity.js';
import { property } from '../../../fv/property.js';
import { lengthOf } from '../../../mesh/extent.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import type { KeyPath } from '../../../support/errors.js';
import { areaOf } from '../boundaries/openings.js';
import type { FlowPatch } from '../boundaries/patches.js';

/** A run that lasts no longer than sound takes to cross the mesh this many times is about its waves. */
const CROSSINGS = 50;

/** The mean of a value over the volume at time 0. */
export function initialMean(
  mesh: Subdomain,
  setting: QuantitySetting,
  key: KeyPath,
  range: Range = 'positive',
): number {
  const given = property(setting, key, range);
  const sites = { points: mesh.centres, time: 0 };
  const integral = (): number =>
    mesh.volumes.reduce((sum, volume, P) => sum + volume * given.at(sites, P, NaN), 0);
  return given.constant ?? mesh.comm.sum(integral()) / mesh.totalVolume();
}

/** The mean over the patches that give a value, by area, or NaN if none does. */
export function boundaryMean(
  mesh: Subdomain,
  patches: readonly FlowPatch[],
  read: (patch: FlowPatch) => QuantitySetting | undefined,
  range: Range = 'positive',
): number {
  const sites = { points: mesh.boundary.centres, time: 0 };
  const given = patches.map((patch) => {
    const setting = read(patch);
    return setting === undefined ? undefined : property(setting, patch.key, range);
  });
  const [weighted, area] = [true, false].map((isWeighted) =>
    mesh
      .sumOverPatches((f, k) =>
        given[k] ? areaOf(mesh, f) * (isWeighted ? given[k].at(sites, f, NaN) : 1) : 0,
      )
      .reduce((sum, part) => sum + part, 0),
  );
  return weighted / area;
}

/** Whether the steps are to resolve sound of the given `speed` [m/s]: in a short run, or one that starts with a wave. */
export function resolvesSound(
  mesh: Subdomain,
  speed: number,
  {
    time,
    gravity,
    initial,
  }: { time?: { end: number }; gravity?: unknown; initial: { pressure?: QuantitySetting } },
): boolean {
  if (!time) return false;
  const startsWithWave = !gravity && compileQuantity(initial.pressure ?? 0).variesInSpace;
  return (
    startsWithWave || speed * time.end <= CROSSINGS * lengthOf(mesh) * Math.sqrt(mesh.dimensions)
  );
}
