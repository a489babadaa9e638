import type { BoundaryCondition } from '../../fv/boundary-conditions.js';
import { schemeFor } from '../../fv/convection/schemes.js';
import type { Laplacian } from '../../fv/diffusion/laplacian.js';
import type { Equation } from '../../fv/equation.js';
import { FaceFlux } from '../../fv/fields/face-flux.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import * as fvm from '../../fv/fvm.js';
import { cellProperty } from '../../fv/property.js';
import { Explicit } from '../../fv/terms/adapters.js';
import { allocate } from '../../kernels/arena.js';
import { clear, kernels, SINGLE } from '../../kernels/kernels.js';
import { Corrector } from '../../linear/corrector.js';
import { Doing, during } from '../../support/accounts.js';
import type { Mixture } from './mixture.js';
import type { Solids } from './solids.js';
import { StrainRates } from './strain-rates.js';

/** [m²/s²] */
const BOUNDS = { least: 1e-12, most: 10 };
/** Without storage or transport, Θ would grow as 1/α² where the grains run out. */
const LEAST_ALGEBRAIC_FRACTION = 0.01;
const LINEAR = { tolerance: 1e-3, maxIterations: 20 };

const bounded = (value: number): number => Math.min(BOUNDS.most, Math.max(BOUNDS.least, value));

/** Finds how the grains shear and how they shake, once a step is taken. Methods are collective. */
export class GranularTemperature {
  private readonly strain: StrainRates;
  private readonly transport?: TemperatureTransport;

  constructor(
    mixture: Mixture,
    private readonly solids: Solids,
  ) {
    this.strain = new StrainRates(solids);
    solids.temperatures.fill(mixture.settings.initial.granularTemperature);
    if (solids.setting.temperature === 'transported')
      this.transport = new TemperatureTransport(mixture, solids, this.strain);
  }

  /** Returns the linear iterations. */
  advance(step: number): number {
    const { solids, strain } = this;
    if (!solids.isKinetic && solids.setting.friction.angle === 0) return 0;
    during(Doing.assembly, () => strain.update());
    if (this.transport) return this.transport.advance(step);

    // Collisions take at once what the stress makes.
    for (let P = 0; solids.isKinetic && P < solids.mesh.cellCount; P++) {
      const grains = solids.grainsIn(P, LEAST_ALGEBRAIC_FRACTION);
      const expansion = grains.pressure * strain.divergences[P];
      const root = Math.sqrt(
        expansion * expansion + 4 * grains.dissipation * strain.heating(grains, P),
      );
      solids.temperatures[P] = bounded(((root - expansion) / (2 * grains.dissipation)) ** 2 || 0);
    }
    return 0;
  }
}

/** (3/2) α ρ DΘ/Dt − ∇·(κ∇Θ) = (τ − p I):∇u − γ − 3βΘ + β² d slip² / (4 α ρ √(πΘ)) */
class TemperatureTransport {
  private readonly field: ScalarField;
  private readonly equation: Equation;
  private readonly diffusion: Laplacian;
  private readonly massFlux: FaceFlux;
  private readonly conductivities: Float64Array;
  /** In each cell, the source at the old Θ, and how the storage and the sinks resist a rise [kg/s]. */
  private readonly sources: Float64Array;
  private readonly resistances: Float64Array;
  private readonly corrector: Corrector;

  constructor(
    private readonly mixture: Mixture,
    private readonly solids: Solids,
    private readonly strain: StrainRates,
  ) {
    const { mesh, settings } = mixture;
    const conditions = mixture.patches.map((_, k) => this.conditionOn(k));
    const theta = (this.field = new ScalarField('granularTemperature', mesh, conditions));
    [this.conductivities, this.sources] = [mesh.newCellArray(), mesh.newCellArray()];
    this.resistances = allocate(Float64Array, mesh.cellCount);
    this.massFlux = new FaceFlux(mesh);
    const medium = {
      diffusivity: [cellProperty(this.conductivities)],
      key: ['granular'],
      isFluid: true,
    };
    // Two-point fluxes and upwinding keep Θ positive.
    const diffusion = (this.diffusion = fvm.laplacian(medium, theta, {
      ...settings.schemes,
      correction: 'none',
    }));
    const options = { scheme: schemeFor('upwind'), diffusion, factor: 1.5, isAdvective: true };
    const source = new Explicit((out) =>
      kernels.combine(out, 1, out, 1, this.sources, mesh.cellCount),
    );
    this.equation = fvm
      .steady(theta)
      .plus(fvm.div(this.massFlux, theta, options))
      .minus(diffusion)
      .equals(source);
    const choice = { method: 'symmetricGaussSeidel', preconditioner: 'none' } as const;
    this.corrector = new Corrector(mesh.sparsity, this.equation.shape, SINGLE, choice);
  }

  advance(step: number): number {
    const { field, equation, corrector, massFlux, solids, mixture } = this;
    const { cellCount } = mixture.mesh;
    field.owned.set(solids.temperatures);
    field.changed();
    clear(massFlux.values);
    for (const { phase, carried } of mixture.momenta.filter(({ phase }) => phase.isGranular))
      kernels.combine(
        massFlux.values,
        1,
        massFlux.values,
        phase.setting.density,
        carried.values,
        carried.values.length,
      );
    massFlux.changed();
    during(Doing.assembly, () => this.findCoefficients(step));
    this.diffusion.mediumChanged();

    equation.withMatrix(0, (matrix) => {
      kernels.combine(matrix.diagonal, 1, matrix.diagonal, 1, this.resistances, cellCount);
      corrector.setMatrix(matrix);
    });
    const iterations = corrector.correct(field.values, equation.residual(), LINEAR);
    for (let P = 0; P < cellCount; P++) solids.temperatures[P] = bounded(field.values[P]);
    return iterations;
  }

  private findCoefficients(step: number): void {
    const { solids, strain, sources, resistances } = this;
    const { mesh, pairs, phases } = this.mixture;
    const stirring = pairs.filter(
      ({ members: [k, l] }) => phases[k].isGranular !== phases[l].isGranular,
    );
    for (let P = 0; P < mesh.cellCount; P++) {
      const grains = solids.grainsIn(P);
      const theta = solids.temperatures[P];
      const speed = Math.sqrt(theta);
      const mass = grains.fraction * grains.density;
      let [drag, pull] = [0, 0];
      for (const { drags, slips } of stirring) {
        drag += drags[P];
        pull += drags[P] * slips[P];
      }
      const stirred = (pull * pull * grains.diameter) / (4 * mass * Math.sqrt(Math.PI) * speed);
      const cooling = grains.dissipation * speed;
      const work = grains.pressure * strain.divergences[P];
      const source =
        speed * strain.heating(grains, P) + stirred - (work + cooling + 3 * drag) * theta;
      const slope = Math.max(0, work) + 1.5 * cooling + 3 * drag + (0.5 * stirred) / theta;
      sources[P] = mesh.volumes[P] * source;
      resistances[P] = mesh.volumes[P] * ((1.5 * mass) / step + slope);
      this.conductivities[P] = speed * grains.conductivity;
    }
  }

  /** Sliding along a rough wall heats the grains, and collisions with it cool them. */
  private conditionOn(patch: number): BoundaryCondition {
    const { solids } = this;
    const { mesh, settings } = this.mixture;
    const walled = solids.phases.filter(({ patches }) => patches[patch].specularity !== undefined);
    return {
      variesInTime: false,
      variesWithField: false,
      keepsMatrix: false,
      entering: () => settings.initial.granularTemperature,
      relate({ a, b, c }, _sites, f) {
        const P = mesh.boundary.owner[f];
        a[f] = c[f] = 0;
        b[f] = 1;
        for (const { patches, presences, wallFrictions, velocity } of walled) {
          const { restitution = solids.setting.restitution ?? 1 } = patches[patch];
          const friction = solids.grainsIn(P).wallFriction * Math.sqrt(solids.temperatures[P]);
          a[f] += (1.5 * (1 - restitution ** 2) * friction * presences[P]) / solids.presences[P];
          for (const { diffusion } of velocity.components)
            c[f] += wallFrictions[f] * diffusion.boundaryValue(f) ** 2;
        }
      },
    };
  }
}
