import { valueIn } from '../../../fv/fields/formulas.js';
import { Crossing, type PhaseBoundary } from '../../../fv/phases/boundary-fluxes.js';
import { property, type Property } from '../../../fv/property.js';
import type { MeshPart } from '../../../mesh/part.js';
import { countFrom } from '../../../support/count-from.js';
import type { MixtureSettings } from '../../multiphase/schema.js';
import { areaOf, givenFlow } from '../boundaries/openings.js';
import { isOpen } from '../boundaries/patches.js';
import { Composition } from './composition.js';
import type { MixturePhase } from './mixture-phase.js';
import { isFed, type MixturePatch, type PhasePatch } from './patches.js';

/** A feed with no fraction of its own takes its cell's, but enters no faster than this allows. */
const LEAST_FED_FRACTION = 0.01;
/** Stands for a fraction of 0, by which nothing could be divided. */
const ABSENT = 1e-40;

const crossingOf = (patch: PhasePatch, { phases }: MixturePatch): number => {
  if (isOpen(patch))
    return phases.some(({ fraction }) => fraction !== undefined)
      ? Crossing.free
      : Crossing.zeroGradient;
  return patch.velocity || isFed(patch) ? Crossing.given : Crossing.shut;
};

/** The volume that a phase is fed with, for unit area. */
function feedOf(
  { superficialVelocity, massFlux, key }: PhasePatch,
  { faceDensity, mesh }: MixturePhase,
): Property {
  if (massFlux === undefined)
    return property(superficialVelocity ?? 0, [...key, 'superficialVelocity'], 'nonNegative');
  const mass = property(massFlux, [...key, 'massFlux'], 'nonNegative');
  return {
    ...mass,
    at: (sites, f) => mass.at(sites, f, NaN) / valueIn(faceDensity, mesh.inner.count + f),
  };
}

/** What the phases are made to do on the boundary. */
export class BoundaryFlows {
  /** One for each phase. */
  readonly phaseBoundaries: readonly PhaseBoundary[];
  private readonly rules: ((time: number) => void)[] = [];

  constructor(
    private readonly part: MeshPart,
    private readonly phases: readonly MixturePhase[],
    patches: readonly MixturePatch[],
    settings: MixtureSettings,
  ) {
    const { mesh } = part;
    const { count } = mesh.boundary;
    this.phaseBoundaries = phases.map(({ isFluid, density }) => ({
      isFluid,
      isLightest:
        isFluid &&
        phases.every((other) => other.density >= density) &&
        phases.some((other) => other.density > density),
      crossings: new Uint8Array(count),
      backflow: new Float64Array(count),
    }));
    mesh.boundary.patches.forEach(({ start, end }, k) => {
      const crossings = patches[k].phases.map((own) => crossingOf(own, patches[k]));
      crossings.forEach((crossing, l) =>
        this.phaseBoundaries[l].crossings.fill(crossing, start, end),
      );
      if (crossings.some((crossing) => crossing !== Crossing.shut))
        this.rules.push(this.ruleFor(patches[k], [...countFrom(start, end - start)], settings));
    });
  }

  /** Sets the fluxes that are given, and the face fractions that go with them. */
  impose(time: number): void {
    for (const rule of this.rules) rule(time);
    for (const { flux } of this.phases) flux.changed();
  }

  private ruleFor(
    patch: MixturePatch,
    faces: readonly number[],
    settings: MixtureSettings,
  ): (time: number) => void {
    const { part, phases, phaseBoundaries } = this;
    const { mesh } = part;
    const shares = patch.phases.map((own) => ({
      setting: own.fraction,
      key: own.fractionKey,
      mayFill: crossingOf(own, patch) !== Crossing.shut && !isFed(own),
    }));
    const isWhole = !patch.phases.some(isFed);
    const composition = new Composition(shares, patch.key, settings, isWhole);
    const velocities = patch.phases.map((own) =>
      own.velocity ? givenFlow(part, { patch: own, faces }, NaN) : undefined,
    );
    const feeds = patch.phases.map((own, k) => (isFed(own) ? feedOf(own, phases[k]) : undefined));

    return (time) => {
      const sites = { points: mesh.boundary.centres, time };
      phases.forEach(({ flux }, k) => velocities[k]?.(flux.boundary, time));
      for (const f of faces) {
        const fractions = composition.find(sites, f);
        const face = mesh.inner.count + f;
        let free = 0;
        for (let k = 0; k < phases.length; k++) free += isOpen(patch.phases[k]) ? fractions[k] : 0;
        for (let k = 0; k < phases.length; k++) {
          const { flux, faceFraction, interpolation } = phases[k];
          const crossing = phaseBoundaries[k].crossings[f];
          if (isOpen(patch.phases[k])) phaseBoundaries[k].backflow[f] = fractions[k] / free || 0;
          if (crossing !== Crossing.given) continue;
          const feed = feeds[k];
          if (feed) {
            faceFraction[face] = fractions[k] || Math.max(faceFraction[face], LEAST_FED_FRACTION);
            flux.boundary[f] = (-feed.at(sites, f, NaN) * areaOf(mesh, f)) / faceFraction[face];
          } else if (flux.boundary[f] < 0) faceFraction[face] = fractions[k] || ABSENT;
          interpolation.means.boundary[f] = flux.boundary[f];
        }
      }
    };
  }
}
