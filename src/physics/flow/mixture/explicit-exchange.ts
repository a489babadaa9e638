import { inCells, onFaces, withScratch, type Operand } from '../../../fv/fields/formulas.js';
import { findTilts, ObliqueVector } from '../../../fv/phases/oblique.js';
import type { Mixture } from './mixture.js';
import type { Pair } from './pair.js';

/** A pair's slip and, if it has a virtual mass, the rate at which that changes. */
interface Motion {
  readonly slip: ObliqueVector;
  readonly acceleration?: ObliqueVector;
}

/**
 * The parts of drag and virtual mass that a face's own fluxes do not give: the slip about which
 * drag is linear, the old slip and the convection in virtual mass and, where the way between two cells is oblique to their face, the force
 * along that face. Methods are collective.
 */
export class ExplicitExchange {
  /** One for each pair, or on an orthogonal mesh none. */
  private readonly motions: readonly Motion[] = [];
  /** The same for each phase's velocity, where pores resist it. */
  private readonly velocities: readonly ObliqueVector[] = [];

  constructor(private readonly mixture: Mixture) {
    const { faces, pairs, phases, state, pores } = mixture;
    const tilts = findTilts(faces, faces.areas());
    if (!tilts) return;
    const [{ velocity, net }] = phases;
    const oblique = (name: string): ObliqueVector =>
      new ObliqueVector(name, state, { faces, tilts, velocity, fit: net.fit.bind(net) });
    this.motions = pairs.map(({ name, inCells }) => ({
      slip: oblique(`obliqueSlip.${name}`),
      acceleration: inCells.virtualMass && oblique(`obliqueAcceleration.${name}`),
    }));
    if (pores) this.velocities = phases.map(({ name }) => oblique(`obliqueVelocity.${name}`));
  }

  /** Adds them to the right-hand side of each phase. */
  addAtFaces(out: readonly Float64Array[]): void {
    const { mesh, faces, pairs, phases } = this.mixture;
    const tilted = (vector?: ObliqueVector): Operand => {
      if (!vector) return 0;
      const part = faces.newArray();
      vector.findTilted(part);
      return part;
    };
    pairs.forEach((pair, i) => {
      const {
        members: [k, l],
        drag,
        slope,
        virtualMass,
      } = pair.atFaces;
      const motion: Motion | undefined = this.motions[i];
      withScratch(() => {
        const force = faces.newArray();
        onFaces(
          mesh,
        )`${force} = ${drag} * ${tilted(motion?.slip)} - ${slope} * ${pair.slipFluxes} - ${pair.turbulentForce ?? 0} - ${pair.formulationForce ?? 0} + ${virtualMass ?? 0} * (${tilted(motion?.acceleration)} + ${this.knownAcceleration(pair)});
          ${out[k]} -= ${force}; ${out[l]} += ${force}`;
      });
    });
    this.velocities.forEach((velocity, k) => {
      const { faceFraction, poreDrag } = phases[k];
      withScratch(
        () =>
          onFaces(
            mesh,
          )`${out[k]} -= ${faceFraction} * ${poreDrag?.faces ?? 0} * ${tilted(velocity)}`,
      );
    });
  }

  /** Call once the fluxes are corrected. */
  follow(): void {
    const { mesh, faces, pairs, phases, rate } = this.mixture;
    this.velocities.forEach((velocity, k) => velocity.follow(phases[k].flux.values));
    this.motions.forEach(({ slip, acceleration }, i) =>
      withScratch(() => {
        const [own, other] = pairs[i].members.map((k) => phases[k].flux.values);
        const fluxes = faces.newArray();
        onFaces(mesh)`${fluxes} = ${own} - ${other}`;
        slip.follow(fluxes);
        if (!acceleration) return;
        onFaces(mesh)`${fluxes} = ${rate} * ${fluxes} + ${this.knownAcceleration(pairs[i])}`;
        acceleration.follow(fluxes);
      }),
    );
  }

  /** Those that follow a trend from step to step. */
  get trending(): ObliqueVector[] {
    return [...this.motions.map(({ slip }) => slip), ...this.velocities];
  }

  forgetAccelerations(): void {
    for (const { acceleration } of this.motions) acceleration?.clear();
  }

  /** A new array of the flux of Du/Dt of the first phase less that of the second, but for the new slip's part. */
  private knownAcceleration(pair: Pair): Operand {
    const { mesh, phases, faces, rate } = this.mixture;
    const [mass, faceMass] = [pair.inCells.virtualMass, pair.atFaces.virtualMass];
    if (!mass || !faceMass) return 0;
    const [own, other] = pair.members.map((k) => phases[k]);
    // Weighted by the virtual mass, since a mere trace of a phase may be convected wildly.
    const forces = own.velocity.components.map((_, axis) => {
      const force = mesh.newCellArray();
      for (const [phase, sign] of [
        [own, 1],
        [other, -1],
      ] as const)
        inCells(
          mesh,
        )`${force} += ${sign / phase.density} * ${mass} * ${phase.convected?.[axis] ?? 0} / (${phase.regularisedFraction} * ${mesh.volumes})`;
      return force;
    });
    const out = faces.newArray();
    own.velocity.project(out, forces, faces.areas(), faces);
    onFaces(
      mesh,
    )`${out} = ${out} / ${faceMass} - ${rate} * (${own.levels.flux.oldValue} - ${other.levels.flux.oldValue})`;
    return out;
  }
}
