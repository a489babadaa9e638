import { DerivedField } from '../../../fv/fields/derived-field.js';
import { assign, inCells } from '../../../fv/fields/formulas.js';
import type { State } from '../../../fv/fields/state.js';
import type { TimeLevels } from '../../../fv/fields/time-levels.js';
import {
  findFluidResponse,
  findGrainResponse,
  type CarrierEddies,
} from '../../models/turbulence/responses.js';
import type { MixtureSettings } from '../../multiphase/schema.js';
import type { Eddies } from '../turbulence/eddies.js';
import { Turbulence } from '../turbulence/turbulence.js';
import type { WallFunction } from '../turbulence/wall-function.js';
import { findTurbulentForce, type EddyResponse } from './dispersion.js';
import type { MixturePhase } from './mixture-phase.js';
import type { Pair } from './pair.js';
import type { MixtureParts } from './parts.js';
import type { Solids } from './solids.js';

/** The most iterations of the turbulence in a real time step. A false one takes one. */
const MOST_ITERATIONS = 3;
/** A first guess of ν_t keeps this share of its last value. */
const LEAST_GUESS = 0.1;
/** Packed grains leave eddies this share of their size. */
const LEAST_CLEARANCE = 1e-3;

/** The free path of grains that meet no eddies [m]. */
const UNLIMITED = 1e30;

/** A phase that is paired with the carrier. */
interface Follower extends EddyResponse {
  readonly phase: MixturePhase;
  readonly pair: Pair;
  /** Only grains have these. */
  readonly grains?: Record<'covariance' | 'freePath', Float64Array>;
}

/**
 * The turbulence of a mixture's first phase, and what it does to the others. It advances once the step's flow
 * is solved, so the flow sees an eddy viscosity extrapolated from earlier steps. Methods are collective.
 */
export class MixtureTurbulence {
  readonly turbulence: Turbulence;
  private readonly carrier: MixturePhase;
  private readonly scales: CarrierEddies;
  private readonly followers: readonly Follower[];
  private readonly viscosityLevels: TimeLevels;
  /** Rises whenever the fractions and the drag may have changed. */
  private readonly mixed = { version: 0 };

  constructor(
    private readonly mixture: MixtureParts & { readonly state: State },
    private readonly eddies: Eddies,
    pairs: readonly Pair[],
  ) {
    const { mesh, faces, phases, state, solids } = mixture;
    const carrier = (this.carrier = phases[0]);
    const [k, rate] = ['k', 'rate'].map((name) => {
      const values = mesh.newOwnedArray();
      state.add(`eddies.${name}`, values);
      return values;
    });
    this.scales = { mesh, density: carrier.density, k, rate, nuT: eddies.viscosity };
    this.viscosityLevels = state.add('eddies.viscosity', eddies.viscosity, { role: 'guessed' });
    faces.perArea();
    this.followers = pairs.flatMap((pair) => {
      const phase = pair.first === carrier ? pair.second : pair.first;
      if (!pair.members.includes(0) || phase.setting.frozen) return [];
      pair.turbulentForce = faces.newArray();
      const [diffusivity, energyExcess] = [mesh.newCellArray(), mesh.newCellArray()];
      const grains = phase.isGranular
        ? { covariance: mesh.newOwnedArray(), freePath: mesh.newOwnedArray() }
        : undefined;
      return { phase, pair, diffusivity, energyExcess, grains };
    });
    if (solids) {
      solids.eddies = {
        freePaths: mesh.newOwnedArray().fill(UNLIMITED),
        heating: mesh.newOwnedArray(),
      };
      state.add('eddies.freePath', solids.eddies.freePaths);
    }
    this.turbulence = new Turbulence(mixture, eddies, {
      phase: carrier,
      carriage: {
        flux: carrier.momentumFlux,
        fraction: carrier.regularisedFraction,
        volumes: carrier.volumes,
      },
      wall: carrier.wall as WallFunction,
      viscosity: { shear: carrier.setting.viscosity ?? 0, version: 0 },
      damping: solids && new DerivedField(mesh, [this.mixed], (out) => this.findDamping(out)),
      clearance:
        solids && new DerivedField(mesh, [this.mixed], (out) => this.findClearance(out, solids)),
    });
  }

  /** Call once the mixture has its first fields. `speed` is its top speed [m/s]. */
  start(speed: number): void {
    const { turbulence, scales } = this;
    turbulence.start(speed);
    turbulence.update();
    turbulence.model.findScales(scales.k, scales.rate);
  }

  /** Call once the state has its first guesses. */
  beginStep(): void {
    this.viscosityLevels.keepAbove(LEAST_GUESS);
  }

  /** Refreshes the halo of the eddy viscosity. */
  share(): void {
    this.mixture.mesh.exchange(this.eddies.viscosity);
  }

  /** Call after each update of the pairs. */
  findForces(): void {
    const { mixture, carrier, scales } = this;
    const { mesh, faces, rate, settings, solids } = mixture;
    const { schmidt, covariance } = settings.turbulence as NonNullable<
      MixtureSettings['turbulence']
    >;
    this.mixed.version++;
    if (this.turbulence.scalars[0].level === 0) return;
    for (const follower of this.followers) {
      const { phase, pair, grains } = follower;
      const dispersed = { density: phase.density, resistance: pair.resistances };
      if (!grains) findFluidResponse(follower, scales, dispersed, schmidt);
      else {
        const motion = {
          velocity: phase.velocity.values,
          ofCarrier: carrier.velocity.values,
          temperature: solids?.temperatures ?? 0,
        };
        findGrainResponse(
          { ...follower, ...grains },
          scales,
          { ...dispersed, ...motion },
          covariance,
        );
      }
      for (const values of [follower.diffusivity, follower.energyExcess]) mesh.exchange(values);
      findTurbulentForce(pair, [carrier, phase], follower, faces, rate);
    }
  }

  /** Takes the turbulence to the end of the step. Returns the linear iterations, or NaN if it is no longer finite. */
  advance(tolerance: number): number {
    const { turbulence, scales, mixture } = this;
    const most = mixture.settings.time ? MOST_ITERATIONS : 1;
    let iterations = 0;
    for (let taken = 0; taken < most; taken++) {
      turbulence.update();
      const residual = Math.max(...turbulence.measure(tolerance));
      if (Number.isNaN(residual)) return NaN;
      iterations += turbulence.improve();
      if (residual <= tolerance) break;
    }
    turbulence.update();
    turbulence.model.findScales(scales.k, scales.rate);
    this.stirGrains();
    return iterations;
  }

  /** Grains take β (2k − k_sg) from the eddies. */
  private findDamping(out: Float64Array): void {
    const { mesh, density, k } = this.scales;
    assign(out, 0);
    for (const { pair, grains } of this.followers)
      if (grains)
        inCells(
          mesh,
        )`${out} += ${pair.inCells.drag} * max(0, 2 - ${grains.covariance} / ${k}) / (${density} * ${this.carrier.regularisedFraction})`;
  }

  /** 1 − (6α/(π α_max))^⅓ (Bartholomew 2017, equation 4.20). */
  private findClearance(out: Float64Array, { regularisedFraction, setting }: Solids): void {
    inCells(
      this.mixture.mesh,
    )`${out} = max(1 - exp(log(${6 / (Math.PI * setting.packingLimit)} * ${regularisedFraction}) / 3), ${LEAST_CLEARANCE})`;
  }

  /** The eddies give the grains β k_sg, and limit their free path. */
  private stirGrains(): void {
    const { mesh, solids } = this.mixture;
    if (!solids?.eddies) return;
    const { heating, freePaths } = solids.eddies;
    assign(heating, 0);
    assign(freePaths, UNLIMITED);
    for (const { pair, grains } of this.followers)
      if (grains)
        inCells(
          mesh,
        )`${heating} += ${pair.inCells.drag} * ${grains.covariance}; ${freePaths} = min(${freePaths}, ${grains.freePath})`;
  }
}
